// Steps and questions that the walkthroughs of several families share.
import type { Condition, Step, StepQuestion } from '#shared/model/walkthrough';

export function yesOrNo(name: string, label: string, more: Partial<StepQuestion> = {}): StepQuestion {
  return { name, label, choices: { yes: 'Yes', no: 'No' }, ...more };
}

export function answered(name: string, ...values: string[]): Condition {
  return { value: `{${name}}`, oneOf: values };
}

export function photoStep(photo: string): Step {
  return {
    id: 'photo',
    section: 'Hand over',
    title: 'Photograph the installation',
    text: ['Take a photo with your phone or camera, and add it here. It goes into the report.'],
    photo,
  };
}

export function backupStep(withNodes = false): Step {
  return {
    id: 'backup',
    section: 'Hand over',
    title: 'Back up the settings',
    text: [
      'A backup lets a replacement unit be set up in minutes. It is stored on this laptop, and holds no password or key.',
      'To hand it in, save it from Settings, Backup.',
    ],
    panel: 'settings/backup',
    tasks: [{ do: 'backUp', withNodes }],
  };
}

export const siteCheckStep: Step = {
  id: 'site-check',
  section: 'Hand over',
  title: 'Can I leave?',
  text: ['The site check reads the equipment, and changes nothing. A warning does not hold this step up.'],
  panel: 'check',
  checks: [
    {
      label: 'Nothing is left to put right',
      list: 'findings',
      where: { severity: { oneOf: ['critical', 'major', 'minor'] } },
      take: 'count',
      is: 0,
      try: ['The site check gives the evidence for each finding, and leads to its fix.'],
    },
    {
      label: 'Everything could be read',
      list: 'findings',
      where: { severity: 'indeterminate' },
      take: 'count',
      is: 0,
      try: [
        'Check again. If it stays unread, look at it yourself in the terminal, and skip this step with what you saw.',
      ],
    },
  ],
};
