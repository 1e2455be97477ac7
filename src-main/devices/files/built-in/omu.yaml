# The RF attributes of an optical master that the common manual lacks. Known only from excerpts of its own.
version: 1
name: omu
label: Axell optical master (OMU)
extends: axell
unconfirmed: true
recognise: { model: "^OMU" }

commands:
  GET PTN:
    summary: The nominal level of the pilot tone
    title: Pilot tone
    topic: Optical master
    notes: The wire holds tenths of a dBm. INF PTN on the unit tells whether it can be set.
    risk: read
    poll: once
    optional: true
    reply: '^(?<nominalDbm>[+-]?\d+)$'
    fields: { nominalDbm: { label: Nominal pilot level, unit: dBm, scale: 10 } }
  GET ILD:
    summary: The downlink input alarm of each rack
    title: Downlink input
    topic: Optical master
    risk: read
    poll: 60
    optional: true
    reply: "^(?<racks>(?<rack1>[01-])(?<rack2>[01-])(?<rack3>[01-])(?<rack4>[01-]))$"
    fields:
      racks: { label: All racks }
      rack1: { label: Rack 1, choices: &input { 0: OK, 1: Alarm, "-": Not fitted } }
      rack2: { label: Rack 2, choices: *input }
      rack3: { label: Rack 3, choices: *input }
      rack4: { label: Rack 4, choices: *input }

claims:
  - id: downlink-input
    text: Every rack has its downlink input
    read: GET ILD
    field: racks
    matches: "^-*0[0-]*$"
    advice: Check the base station's feed and its cable to each rack that shows a 1.

transcripts:
  - { send: GET PTN, reply: "-320", values: { nominalDbm: -32 } }
  - { send: GET ILD, reply: 00--, values: { rack1: "0", rack3: "-" } }
  - { send: GET ILD, case: input-lost, reply: 010-, values: { racks: 010-, rack2: "1" } }
