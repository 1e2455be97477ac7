# For the EC2x, EG2x and EG9x modules. Others answer some of it. The transcripts are composed, not recorded.
version: 1
name: quectel
label: Quectel modem
extends: 3gpp
unconfirmed: true
recognise: { model: "(?i)quectel" }

commands:
  AT+QGMR:
    summary: The firmware's whole version
    title: Quectel firmware
    risk: read
    poll: once
    optional: true
    reply: '^(?:\+QGMR: )?(?<version>\w[\w.-]+)$'
    fields: { version: { firmware: module } }
  AT+QCCID:
    summary: The SIM card's number
    risk: read
    reply: '^\+QCCID: (?<iccid>\w+)'
    fields: { iccid: { label: ICCID } }
  AT+QNWINFO:
    summary: The technology, operator, band and channel in use
    title: Band
    risk: read
    poll: 30
    optional: true
    reply:
      - '^\+QNWINFO: "(?<technology>[^"]+)","?(?<operator>\d*)"?,"(?<band>[^"]*)",(?<channel>\d+)'
      - '^\+QNWINFO: "?(?<technology>No Service|NONE)'
    fields: { channel: { type: number } }
  AT+QSPN:
    summary: The name of the network that it is registered on
    risk: read
    reply: '^\+QSPN: "(?<network>[^"]*)","[^"]*","(?<provider>[^"]*)"'
  AT+QENG="servingcell":
    summary: The serving cell and its levels. Only an LTE cell's are read
    risk: read
    reply:
      - '^\+QENG: "servingcell","(?<state>\w+)"'
      - '"LTE","\w+",\d+,\d+,(?<cell>\w+),(?<pci>\d+),(?<earfcn>\d+),(?<band>\d+),\d,\d,\w+,(?<rsrpDbm>-\d+),(?<rsrqDb>-\d+),'
    fields:
      pci: { label: Physical cell ID, type: number }
      earfcn: { label: EARFCN, type: number }
      band: { type: number }
      rsrpDbm: { label: RSRP, unit: dBm }
      rsrqDb: { label: RSRQ, unit: dB }
  AT+QTEMP:
    summary: Temperatures inside the module
    title: Temperature
    risk: read
    poll: 60
    optional: true
    reply:
      - '^\+QTEMP: ?(?<temperatureC>-?\d+),-?\d+,(?<amplifierC>-?\d+)$'
      # Newer modules name each sensor on a line of its own. The first one is taken.
      - '^\+QTEMP: ?"[^"]+","(?<temperatureC>-?[1-9]\d?|1\d\d)"$'
    fields:
      temperatureC: { label: Module temperature, unit: °C, signal: temperature }
      amplifierC: { label: Power amplifier, unit: °C }
  AT+QCFG="nwscanmode":
    summary: Which technologies it searches for
    risk: read
    reply: '^\+QCFG: "nwscanmode",(?<mode>\d)'
    fields:
      mode: { label: Technologies, choices: &modes { 0: Any, 1: GSM only, 2: WCDMA only, 3: LTE only } }
  AT+QCFG="nwscanmode",{mode}:
    summary: Choose which technologies it searches for
    risk: disruptive
    consequence: The modem registers anew, and stays off the network if that technology has no coverage here.
    params: { mode: { label: Technologies, choices: *modes } }
  AT+QSIMSTAT?:
    summary: Whether a SIM card is inserted
    risk: read
    reply: '^\+QSIMSTAT: \d,(?<card>\d)'
    fields: { card: { label: SIM card, choices: { 0: Removed, 1: Inserted, 2: Not known yet } } }
  AT+QPOWD={manner}:
    summary: Power the module down
    risk: disruptive
    consequence: The modem stays off until its power key is pressed or its supply is cycled.
    params: { manner: { optional: true, choices: { 0: At once, 1: After leaving the network } } }
  AT+QPOWD:
    summary: Power the module down
    risk: disruptive
    consequence: The modem stays off until its power key is pressed or its supply is cycled.

claims:
  - id: temperature
    text: The module is within its operating temperature
    read: AT+QTEMP
    field: temperatureC
    atLeast: -35
    atMost: 75
    advice: Check the cabinet's ventilation or heating.

settings:
  scanMode: { group: Network, read: 'AT+QCFG="nwscanmode"', write: 'AT+QCFG="nwscanmode",{mode}', cutsLink: true }

transcripts:
  - { send: AT+CGMI, reply: Quectel }
  - { send: AT+CGMM, reply: EG25 }
  - { send: AT+QGMR, reply: EG25GGBR07A08M2G_01.002.01.002, values: { version: EG25GGBR07A08M2G_01.002.01.002 } }
  - { send: AT+QCCID, reply: "+QCCID: 89440000000000000017", values: { iccid: "89440000000000000017" } }
  - send: AT+QNWINFO
    reply: '+QNWINFO: "FDD LTE","00101","LTE BAND 20",6300'
    values: { technology: FDD LTE, operator: "00101", band: LTE BAND 20, channel: 6300 }
  - { send: AT+QSPN, reply: '+QSPN: "Test network","Test","",0,"00101"', values: { network: Test network } }
  - send: AT+QENG="servingcell"
    reply: '+QENG: "servingcell","NOCONN","LTE","FDD",001,01,1A2D003,211,6300,20,3,3,2B0C,-94,-11,-66,14,33'
    values: { state: NOCONN, cell: 1A2D003, pci: 211, earfcn: 6300, band: 20, rsrpDbm: -94, rsrqDb: -11 }
  - { send: AT+QTEMP, reply: "+QTEMP: 38,35,36", values: { temperatureC: 38, amplifierC: 36 } }
  - { send: AT+QTEMP, case: hot, reply: "+QTEMP: 83,79,88", values: { temperatureC: 83 } }
  - { send: 'AT+QCFG="nwscanmode"', reply: '+QCFG: "nwscanmode",0', values: { mode: "0" } }
  - { send: "AT+QSIMSTAT?", reply: "+QSIMSTAT: 0,1", values: { card: "1" } }
