version: 1
name: linux
label: Linux shell
line: { baud: 115200 }
recognise:
  {
    ask: uname -snrm,
    answer: '^Linux \S+ \d',
    banner: '^(?:\S+ GNU/Linux|Ubuntu \d|Welcome to (?:Buildroot|Alpine)|Poky )',
  }
shell:
  modes:
    # As bash, Red Hat, Alpine, BusyBox and plain sh have it.
    - prompt: "tech@gateway:~$ "
      pattern: '(?:\(\S{1,40}\) )?(?:[\w.@-]{1,80}:[~/][^$#]{0,200}|\[[^\]]{1,200}\]|-?\w{0,4}sh-[\d.]{1,8}|[~/]\S{0,200} |(?=[$#] $))[$#]'
  login: { prompt: "gateway login: ", pattern: '(?!Last )(?:[\w.-]{1,64} )?login:' }
  questions: ['(?i)\[y/n\] ?[?:]?$', '^(?:rm|cp|mv): .*\?$']
  pager: { prompt: "^--More--" }
  errors:
    - ": (?:command )?not found$"
    - ": (?:No such file or directory|Permission denied|Operation not permitted|Read-only file system)$"
    - '^-?\w{0,4}sh: .{0,12}[Ss]yntax error'
    - "^hostname: "
  unasked: '^\[ {0,8}\d+\.\d{6}\] '
  leadingSpace: true
  caseSensitive: true

commands:
  uname -snrm:
    summary: The system's name, kernel and processor
    title: System
    risk: read
    poll: once
    reply: '^(?<system>Linux) (?<hostname>\S+) (?<kernel>\S+) (?<processor>\S+)$'
    fields:
      system: { identity: model }
      hostname: { label: Host name, identity: name }
      kernel: { firmware: kernel }
  cat /etc/machine-id:
    summary: The number that tells this installation from any other
    title: Installation
    risk: read
    poll: once
    optional: true
    reply: '^(?<id>[\da-f]{32})$'
    # A system that starts from read-only media leaves the file empty.
    skip: "^$"
    fields: { id: { label: Machine ID, identity: id } }
  cat /proc/uptime:
    summary: The time since it started
    title: Running
    risk: read
    poll: 30
    reply: '^(?<uptimeS>\d+)\.\d+ [\d.]+$'
    fields: { uptimeS: { label: Up for, unit: s } }
  cat /proc/loadavg:
    summary: How many programs want the processor
    title: Load
    risk: read
    poll: 10
    reply: '^(?<load>\d+\.\d+) (?<load5>[\d.]+) (?<load15>[\d.]+) '
    fields:
      load: { label: Load over 1 min, signal: load }
      load5: { label: Load over 5 min, type: number }
      load15: { label: Load over 15 min, type: number }
  grep Mem /proc/meminfo:
    summary: Memory, in all and available
    title: Memory
    risk: read
    poll: 30
    reply: ['^MemTotal: +(?<totalKb>\d+)', '^MemAvailable: +(?<availableKb>\d+)']
    fields:
      totalKb: { label: Memory, unit: kB }
      availableKb: { label: Memory available, unit: kB, signal: memory }
  df -Pk /:
    summary: How full the root file system is
    title: Disk
    risk: read
    poll: 60
    reply: ' (?<freeKb>\d+) +(?<usedPercent>\d+)% +/$'
    fields:
      freeKb: { label: Free, unit: kB }
      usedPercent: { label: Used, unit: "%" }
  hostname {hostname}:
    summary: Set the host name until the next restart
    params: { hostname: { label: Host name, maxLength: 63 } }
  hostname: { summary: The host name, risk: read }
  ip address: { summary: The network interfaces and their addresses, risk: read, aliases: [ip addr, ip a] }
  ip route: { summary: The routing table, risk: read, aliases: [ip r] }
  # After these the prompt may be another system's. As after any write, all panels are read again.
  ssh {destination}:
    summary: Log in to another system
    aliases: [telnet]
  exit: { summary: Leave this shell, aliases: [logout] }
  reboot {options}:
    summary: Restart the system
    aliases: [sudo reboot, systemctl reboot, sudo systemctl reboot]
    risk: disruptive
    consequence: Everything that it serves stops until it is up again.
    restarts: true
    params: { options: { optional: true, rest: true } }
  poweroff {options}:
    summary: Shut the system down
    aliases: [halt, shutdown, sudo poweroff, sudo halt, sudo shutdown, systemctl poweroff, sudo systemctl poweroff]
    risk: disruptive
    consequence: Everything that it serves stops, and it may need its power switch to start again.
    restarts: true
    params: { options: { optional: true, rest: true } }

alarms:
  - code: DISK
    title: Disk nearly full
    read: df -Pk /
    field: usedPercent
    atLeast: 95
    severity: minor
    advice: Look for logs that have grown. A read-only image always shows as full.

claims:
  - id: memory
    text: Memory is left
    read: grep Mem /proc/meminfo
    field: availableKb
    atLeast: 4096
    advice: Find the program that has grown, with top.

transcripts:
  - send: uname -snrm
    reply: Linux gateway 6.1.0-18-arm64 aarch64
    values: { system: Linux, hostname: gateway, kernel: 6.1.0-18-arm64, processor: aarch64 }
  - send: cat /etc/machine-id
    reply: 5f1c0e7ab2d94c6e8a3b7d10c4e9f2a6
    values: { id: 5f1c0e7ab2d94c6e8a3b7d10c4e9f2a6 }
  - { send: cat /proc/uptime, reply: 86523.17 340112.58, values: { uptimeS: 86523 } }
  - { send: cat /proc/loadavg, reply: 0.42 0.31 0.25 1/143 2811, values: { load: 0.42, load5: 0.31, load15: 0.25 } }
  - send: grep Mem /proc/meminfo
    reply: |
      MemTotal:         990024 kB
      MemFree:          512300 kB
      MemAvailable:     801212 kB
    values: { totalKb: 990024, availableKb: 801212 }
  - send: df -Pk /
    reply: |
      Filesystem     1024-blocks    Used Available Capacity Mounted on
      /dev/mmcblk0p2     7340032 2202010   5138022      30% /
    values: { freeKb: 5138022, usedPercent: 30 }
  - send: df -Pk /
    case: disk-full
    reply: |
      Filesystem     1024-blocks    Used Available Capacity Mounted on
      /dev/mmcblk0p2     7340032 7266632     73400      99% /
    values: { usedPercent: 99 }
  - { send: hostname, reply: gateway }
  - { send: nonsense, refused: true, reply: "-bash: nonsense: command not found" }
