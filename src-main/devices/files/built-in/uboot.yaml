version: 1
name: uboot
label: U-Boot boot loader
line: { baud: 115200 }
recognise: { ask: version, answer: '^U-Boot \d' }
shell:
  modes: [{ prompt: "=> ", pattern: '[\w.-]{0,30} ?=>|[Uu]-?[Bb]oot ?[>#]' }]
  errors: ["^Unknown command ", "^## Error", "^Usage:$", "^ERROR", '\b[Ff]ailed \(-?\d+\)$']
  probes:
    - { ask: version, answer: '^U-Boot \d' }
    - { ask: printenv baudrate, answer: '^baudrate=|"baudrate" not' }
  emptyLineRepeats: true
  caseSensitive: true

commands:
  version:
    summary: The version of U-Boot, and when it was built
    title: Boot loader
    risk: read
    poll: once
    reply: '^(?<program>U-Boot) (?<version>\d\S*) \((?<built>[^)]*)\)'
    fields:
      program: { identity: model }
      version: { firmware: u-boot }
  printenv board:
    summary: The board that it was built for
    title: Board
    risk: read
    poll: once
    optional: true
    reply: "^board=(?<board>.*)"
    fields: { board: { identity: name } }
  printenv serial#:
    summary: The board's serial number
    title: Serial number
    risk: read
    poll: once
    optional: true
    reply: "^serial#=(?<serial>.*)"
    fields: { serial: { label: Serial number, identity: serial } }
  printenv bootdelay:
    summary: How long it waits for a key before it boots
    title: Boot delay
    risk: read
    poll: once
    optional: true
    reply: '^bootdelay=(?<seconds>-?\d+)$'
    fields: { seconds: { label: Boot delay, unit: s } }
  printenv bootcmd:
    summary: What it runs to boot
    title: Boot command
    risk: read
    poll: once
    optional: true
    reply: "^bootcmd=(?<command>.*)"
  printenv baudrate:
    summary: The rate of this console
    risk: read
    reply: '^baudrate=(?<baud>\d+)$'
    fields: { baud: { type: number } }
  printenv {name}:
    summary: Print the environment, or one variable of it
    aliases: [env print]
    risk: read
    params: { name: { optional: true } }
  bdinfo: { summary: "Memory, addresses and rates of the board", risk: read }
  help {command}:
    summary: List the commands, or explain one
    risk: read
    params: { command: { optional: true } }
  crc32 {address} {length}:
    summary: The checksum of a stretch of memory. Both values are hex
    timeoutS: 60
    reply: '==> (?<crc32>[\da-f]{8})$'
  setenv bootdelay {seconds}:
    summary: Set how long it waits for a key before it boots
    # With 0 or less, there may be no way back into this console.
    params: { seconds: { label: Boot delay, min: 1, max: 600, step: 1, unit: s } }
  setenv bootcmd {command}:
    summary: Set what it runs to boot. With no command, it will not boot by itself
    params: { command: { optional: true, rest: true } }
  saveenv:
    summary: Save the environment
    aliases: [env save]
    risk: disruptive
    consequence: The environment in flash is replaced. A wrong one can keep the board from booting.
    timeoutS: 60
  boot:
    summary: Run the boot command
    aliases: [bootd, run bootcmd]
    risk: disruptive
    consequence: The board leaves the boot loader.
    restarts: true
  reset {options}:
    summary: Restart the board
    risk: disruptive
    consequence: The board restarts, and what has not been saved is lost.
    restarts: true
    params: { options: { optional: true, rest: true } }
  erase {range}:
    summary: Erase part of the flash
    aliases: [sf erase, nand erase, nand erase.part, nand erase.chip, mmc erase, mtd erase, env erase]
    risk: disruptive
    consequence: What is erased cannot be brought back, and the board may no longer boot.
    timeoutS: 600
    params: { range: { optional: true, rest: true } }

claims:
  - id: way-in
    text: A key can stop the boot
    read: printenv bootdelay
    field: seconds
    atLeast: 1
    severity: warning
    advice: Set a boot delay, unless this console is meant to be locked.
  - id: boots
    text: It boots by itself
    read: printenv bootdelay
    field: seconds
    isNot: -1
    severity: critical
    advice: With a boot delay of -1 it waits at this prompt after each power cut. Set another.
  - id: boot-command
    text: It has a boot command
    read: printenv bootcmd
    field: command
    matches: '\S'
    severity: critical

settings:
  bootDelay: { group: Booting, read: printenv bootdelay, write: "setenv bootdelay {seconds}", save: saveenv }

transcripts:
  - send: version
    reply: |
      U-Boot 2023.01 (Apr 18 2024 - 22:00:21 +0000)

      arm-linux-gnueabihf-gcc 12.2.0
    values: { program: U-Boot, version: "2023.01", built: "Apr 18 2024 - 22:00:21 +0000" }
  - { send: printenv board, reply: board=qemu-arm, values: { board: qemu-arm } }
  - { send: printenv serial#, reply: serial#=B7-20419, values: { serial: B7-20419 } }
  - { send: printenv bootdelay, reply: bootdelay=2, values: { seconds: 2 } }
  - { send: printenv bootdelay, case: no-autoboot, reply: bootdelay=-1, values: { seconds: -1 } }
  - { send: printenv bootcmd, reply: bootcmd=run distro_bootcmd, values: { command: run distro_bootcmd } }
  - { send: printenv baudrate, reply: baudrate=115200, values: { baud: 115200 } }
  - { send: crc32 40200000 10, reply: crc32 for 40200000 ... 4020000f ==> ecbb4b55, values: { crc32: ecbb4b55 } }
  - { send: saveenv, reply: Saving Environment to Flash... OK }
  - { send: nonsense, refused: true, reply: Unknown command 'nonsense' - try 'help' }
