// F6 goes from one `data-region` to the next, which is also the way out of the terminal, where Tab is the device's.
const PREFERRED = [
  '.xterm textarea',
  '[role="tab"][aria-selected="true"]',
  '[aria-current="true"]',
  'input[role="combobox"]',
  'input:enabled, button:enabled, [tabindex="0"]',
];

function entryOf(region: Element): HTMLElement | undefined {
  return PREFERRED.flatMap((selector) => [...region.querySelectorAll<HTMLElement>(selector)]).find(
    (element) => element.checkVisibility() && element.closest('[data-region]') === region,
  );
}

export function focusRegion(name: 'console' | 'panels'): void {
  for (const region of document.querySelectorAll(`[data-region="${name}"]:not([data-beside] *)`))
    entryOf(region)?.focus();
}

export function focusNextRegion(step: 1 | -1): void {
  const regions = [...document.querySelectorAll('[data-region]')].filter(entryOf);
  const current = document.activeElement?.closest('[data-region]');
  const next = regions.at(((current ? regions.indexOf(current) : -1) + step) % regions.length);
  if (next) entryOf(next)?.focus();
}
