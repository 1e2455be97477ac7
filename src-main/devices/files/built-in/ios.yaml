# For switches and routers with an IOS-style shell. The transcripts are composed, not recorded.
version: 1
name: ios
label: IOS-style switch or router
unconfirmed: true
line: { baud: 9600 }
recognise: { ask: show version | include oftware, answer: '\bIOS\b.*Version', banner: "^User Access Verification" }
shell:
  modes:
    - { name: user, prompt: "Switch>", pattern: '\w[\w.-]{0,62}>' }
    - name: enabled
      prompt: "Switch#"
      pattern: '\w[\w.-]{0,62}#'
      enter: { from: user, command: enable }
      leave: disable
      password: true
    - name: config
      prompt: "Switch(config)#"
      pattern: '\w[\w.-]{0,62}\([\w-]{1,40}\)#'
      enter: { from: enabled, command: configure terminal }
      leave: end
      pauses: the device is being configured
  login: { prompt: "Username: " }
  passwordOnly: true
  questions: ['\[confirm\]$', '\[yes/no\]:?$', '\]\?$']
  pager: { prompt: "^--More--$" }
  errors:
    [
      "^% ?(?:Invalid|Incomplete|Ambiguous|Unknown|Unrecognized|Bad|Access denied|Error|No password)",
      "^Command rejected",
    ]
  unasked: '^(?:\d{1,9}: )?(?:[*.]?[\w :.]{8,40}: )?%[A-Z\d_]{1,30}-(?:[A-Z\d_]{1,30}-)?[0-7]-[A-Z\d_]{1,40}:'
  probes:
    - { ask: show clock, answer: '^[*.]?\d\d?:\d\d:\d\d' }
    - { ask: show privilege, answer: "^Current privilege" }
  templates: cisco_ios

commands:
  show version | include oftware: { summary: The software's name and version, risk: read }
  show version | include Version|uptime|board ID|memory:
    summary: The model, serial number, software and uptime
    title: System
    risk: read
    poll: once
    reply: &version
      - '\bIOS\b.*Version (?<version>[^\s,]+)'
      - '^(?<hostname>\S+) uptime is (?<uptime>.+)'
      - '^[Cc]isco (?<model>\S+) .*memory'
      - '^Processor board ID (?<serial>\w+)'
    fields:
      version: { firmware: IOS }
      hostname: { label: Host name, identity: name }
      model: { identity: model }
      serial: { label: Serial number, identity: serial }
  show version:
    summary: All that it says of its hardware and software
    aliases: [sh ver, show ver, sh version]
    risk: read
    reply: *version
  show clock:
    summary: The device's clock. A star means that it has not been set
    title: Clock
    risk: read
    poll: 60
    reply: '^(?<time>[*.]?\d\d?:\d\d:\d\d.*)'
  show privilege:
    summary: The privilege level of this session
    risk: read
    reply: '^Current privilege level is (?<level>\d+)'
    fields: { level: { type: number } }
  show processes cpu | include five:
    summary: How busy the processor is
    title: Processor
    risk: read
    poll: 30
    reply: 'one minute: (?<percent>\d+)%'
    fields: { percent: { label: Processor over 1 min, unit: "%", signal: cpu } }
  show ip interface brief:
    summary: Each interface, with its address and state
    title: Interfaces
    aliases: [sh ip int br, sh ip int brief, show ip int br, show ip int brief]
    risk: read
    poll: 60
    long: true
    template: |
      Value INTERFACE (\S+)
      Value ADDRESS (\S+)
      Value STATUS (up|down|administratively down|deleted|reset)
      Value PROTOCOL (up|down)

      Start
        ^Interface\s+IP-Address
        ^${INTERFACE}\s+${ADDRESS}\s+(?:YES|NO)\s+\S+\s+${STATUS}\s+${PROTOCOL}\s*$$ -> Record
        ^. -> Error
  enable: { summary: Enter the privileged mode, aliases: [en] }
  disable: { summary: Leave the privileged mode }
  configure terminal: { summary: Enter the configuration mode, aliases: [conf t, config t] }
  end: { summary: Leave the configuration mode }
  # After these the prompt may be another device's. As after any write, all panels are read again.
  ssh {destination}:
    summary: Log in to another device
    aliases: [telnet]
  exit: { summary: Leave this mode or this session, aliases: [logout] }
  hostname {hostname}:
    summary: Set the host name
    mode: config
    params: { hostname: { label: Host name, maxLength: 63 } }
  shutdown:
    summary: Switch off the interface that is being configured
    aliases: [shut]
    risk: disruptive
    consequence: All traffic on that interface stops, perhaps this connection too.
  write memory:
    summary: Save the running configuration
    aliases: [wr, wr mem, write]
    mode: enabled
    timeoutS: 60
  write erase:
    summary: Erase the saved configuration
    aliases: [erase startup-config, wr erase]
    mode: enabled
    risk: disruptive
    consequence: The device has no configuration after its next restart.
  reload {when}:
    summary: Restart the device
    mode: enabled
    risk: disruptive
    consequence: All traffic through it stops for minutes, and what has not been saved is lost.
    restarts: true
    params: { when: { optional: true, rest: true } }

claims:
  - id: cpu
    text: The processor has time to spare
    read: show processes cpu | include five
    field: percent
    atMost: 80
    severity: minor
    advice: Look for a loop or a broadcast storm.
  - id: line-protocol
    text: Every interface with a link carries traffic
    read: show ip interface brief
    where: { status: up }
    about: interface
    field: protocol
    is: up
    advice: Check that both ends agree on encapsulation, and that its VLAN has an active port.

settings:
  hostname:
    group: Names
    read: show version | include Version|uptime|board ID|memory
    write: hostname {hostname}
    restore: on-request
    save: write memory

transcripts:
  - send: show version | include oftware
    reply: Cisco IOS Software, C2960 Software (C2960-LANBASEK9-M), Version 15.0(2)SE11, RELEASE SOFTWARE (fc3)
  - send: show version | include Version|uptime|board ID|memory
    reply: &said |
      Cisco IOS Software, C2960 Software (C2960-LANBASEK9-M), Version 15.0(2)SE11, RELEASE SOFTWARE (fc3)
      Switch uptime is 3 weeks, 2 days, 4 hours
      cisco WS-C2960-8TC-L (PowerPC405) processor with 65536K bytes of memory.
      Processor board ID FOC0000X1AB
    values: { version: 15.0(2)SE11, hostname: Switch, model: WS-C2960-8TC-L, serial: FOC0000X1AB }
  - { send: show version, reply: *said, values: { uptime: "3 weeks, 2 days, 4 hours" } }
  - { send: show clock, reply: "09:14:03.211 UTC Mon Mar 2 2026", values: { time: "09:14:03.211 UTC Mon Mar 2 2026" } }
  - { send: show privilege, reply: Current privilege level is 1, values: { level: 1 } }
  - send: show processes cpu | include five
    reply: "CPU utilization for five seconds: 6%/0%; one minute: 7%; five minutes: 5%"
    values: { percent: 7 }
  - send: show ip interface brief
    reply: |
      Interface              IP-Address      OK? Method Status                Protocol
      Vlan1                  192.0.2.2       YES NVRAM  up                    up
      FastEthernet0/1        unassigned      YES unset  up                    up
      FastEthernet0/2        unassigned      YES unset  administratively down down
    values:
      rows:
        - { interface: Vlan1, address: 192.0.2.2, status: up, protocol: up }
        - { interface: FastEthernet0/1, address: unassigned }
        - { interface: FastEthernet0/2, status: administratively down, protocol: down }
  - send: show ip interface brief
    case: protocol-down
    reply: |
      Interface              IP-Address      OK? Method Status                Protocol
      *Mar  2 09:14:05.003: %LINEPROTO-5-UPDOWN: Line protocol on Interface Vlan1, changed state to down
      Vlan1                  192.0.2.2       YES NVRAM  up                    down
    values: { rows: [{ interface: Vlan1, protocol: down }] }
  - { send: write memory, reply: "Building configuration...\n[OK]" }
  - { send: nonsense, refused: true, reply: "% Invalid input detected at '^' marker." }
