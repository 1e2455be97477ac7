// What each alarm code means, and what to check next. The common manual names the controller's own sources;
// those of the radio hardware belong to each model's manual, and only the ones it mentions in passing are here.

export interface AlarmGuide {
  title: string;
  /** The title of its clear. */
  cleared?: string;
  advice: string;
  /** Reports something that happened, and never clears. */
  notice?: boolean;
}

const externalInput = (input: number): AlarmGuide => ({
  title: `External alarm ${input}`,
  advice: `Check the equipment wired to input ${input}. If it is healthy or nothing is wired there, check the cable and the input’s polarity (EXT).`,
});

const powerSupply = (title: string): AlarmGuide => ({
  title,
  advice:
    'Check the mains or battery feed, the fuse and the power supply’s lamps. Replace the supply if its input is good.',
});

const notice = (title: string, advice: string): AlarmGuide => ({ title, advice, notice: true });
const ACCOUNT_ADVICE = 'If nobody planned this, review the accounts under Settings, Users.';

const GUIDES = new Map<string, AlarmGuide>(
  Object.entries({
    DOO: {
      title: 'Door open',
      cleared: 'Door closed',
      advice: 'Close the door. If it is closed, check that it presses the switch, and the switch’s wiring.',
    },
    EX1: externalInput(1),
    EX2: externalInput(2),
    EX3: externalInput(3),
    EX4: externalInput(4),
    TEM: {
      title: 'Temperature out of range',
      cleared: 'Temperature back in range',
      advice:
        'Check fans, filters, and the room’s cooling or heating. Compare the reading with its thresholds (ALA TEM).',
    },
    RBT: {
      title: 'Radio board temperature out of range',
      advice: 'Check the airflow over the heat sink, and whether the amplifier is being driven too hard.',
    },
    MMT: {
      title: 'RF muted',
      cleared: 'RF no longer muted',
      advice: 'There is no coverage from this unit. Find out why it was muted, then unmute it (SET RMM 0).',
    },
    NCO: {
      title: 'No contact with node',
      cleared: 'Contact with node restored',
      advice:
        'Check the node’s power, then its fibre and both connectors. A node left in direct access needs BUSPAUSE.',
    },
    RXQ: {
      title: 'Poor data quality on the fibre',
      cleared: 'Data quality restored',
      advice:
        'Clean and reseat the fibre connectors, look for tight bends, and watch the node’s link quality under Signal.',
    },
    COM: {
      title: 'No contact with a module',
      advice:
        'Reseat the module and its bus cable, and read NODESTAT. After a swap, register it with HARDWARE REPLACE.',
    },
    PW1: powerSupply('Power supply 1 out of range'),
    PW2: powerSupply('Power supply 2 out of range'),
    PW3: powerSupply('Power supply 3 out of range'),
    PW4: powerSupply('Power supply 4 out of range'),
    PDL: {
      title: 'Downlink power out of range',
      advice: 'Check that the base station is on air, then the donor feed and the downlink attenuation.',
    },
    VLI: notice('User logged in', 'Nothing, if the user and the time are expected.'),
    LGO: notice('User logged out', 'Nothing, if the user and the time are expected.'),
    ILI: notice('Login refused', 'Repeated failures may be an intruder, or an element manager with an old password.'),
    CLR: notice('Change made by a user', 'If nobody planned this, compare the settings with the last backup.'),
    UAD: notice('User added', ACCOUNT_ADVICE),
    UDE: notice('User deleted', ACCOUNT_ADVICE),
    UPM: notice('User given more access', ACCOUNT_ADVICE),
    UDM: notice('User given less access', ACCOUNT_ADVICE),
    UPW: notice('Password changed', ACCOUNT_ADVICE),
    FWU: notice(
      'Firmware changed or downloaded',
      'Check the versions under Firmware, and validate them once they work.',
    ),
    FWF: notice(
      'Firmware upgrade failed',
      'Read the reason (GET FMW INSTALL STATUS), then check the package and free space.',
    ),
    FWD: notice('Firmware download ended', 'Read how it went with GET FMW DOWNLOAD STATUS.'),
    FWE: notice('Firmware event', 'Read the alarm’s text, and check the versions under Firmware.'),
    PKG: notice(
      'Package event',
      'If it reports a failure, read the PKG DOWNLOAD, INSTALL or DEPLOY STATUS for the reason.',
    ),
  }),
);

/** A code that we do not know is titled with the device's own words. */
export function guideTo(code: string, text: string): AlarmGuide {
  const known = GUIDES.get(code.toUpperCase());
  // An external input is best known by the name that the site gave it, where its alarm carries that (5.4).
  if (known && /^EX\d$/i.test(code) && text && !/external alarm/i.test(text)) return { ...known, title: text };
  return (
    known ?? {
      title: text || `Alarm ${code}`,
      advice: `This source belongs to the model’s own hardware. Type INF ${code} on the unit that raised it for its explanation.`,
    }
  );
}
