// Loaded into Windows Node before the product, for what Wine does not hand over from a test.
const { createReadStream, writeSync } = require('node:fs');
const { Writable } = require('node:stream');

const writerTo = (fd) =>
  new Writable({
    write(bytes, _encoding, done) {
      for (let at = 0; at < bytes.length; ) at += writeSync(fd, bytes, at);
      done();
    },
  });

// Windows Node cannot open a Unix pipe as a pipe under Wine, but reads and writes it as it would a file.
Object.defineProperties(process, {
  stdin: { value: createReadStream('', { fd: 0, autoClose: false }) },
  stdout: { value: writerTo(1) },
  stderr: { value: writerTo(2) },
});

// Wine takes TEMP from its registry, whatever it was started with.
process.env.TEMP = process.env.CRAFTPORT_WINE_TEMP;
