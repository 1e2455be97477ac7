import type { ReactNode } from 'react';
import type { Alarm } from '#shared/model/site';

/** The device's own words where they add to ours, and what to check next. */
export function AlarmStory({ alarm: { title, text, advice } }: { alarm: Alarm }): ReactNode {
  return (
    <>
      {text && text.toLowerCase() !== title.toLowerCase() && <p>{text}</p>}
      {advice && (
        <p className="muted">
          <strong>Next:</strong> {advice}
        </p>
      )}
    </>
  );
}
