import { type ComponentType, lazy } from 'react';

/** A view that is fetched when first shown: `lazyView(() => import('./alarms'), 'Alarms')`. */
export function lazyView<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, ComponentType>>,
  name: Name,
): ComponentType {
  return lazy<ComponentType>(async () => ({ default: (await load())[name] }));
}
