// Windows Node cannot open a Unix pipe as a pipe under Wine, but reads and writes it as it would a file.
const { createReadStream, writeSync } = require('node:fs');
const { Writable } = require('node:stream');

const writerTo = (fd) =>
  new Writable({
    write(bytes, _encoding, done) {
      for (let at = 0; at < bytes.length; ) at += writeSync(fd, bytes, at);
      done();
    },
  });

Object.defineProperties(process, {
  stdin: { value: createReadStream('', { fd: 0, autoClose: false }) },
  stdout: { value: writerTo(1) },
  stderr: { value: writerTo(2) },
});
