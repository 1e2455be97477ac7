import { Pause, Play } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { formatCount, formatDate, formatTime } from '#shared/format';
import type { Recording } from '#shared/model/recording';
import { IconButton } from '../ui/button';
import { Segmented } from '../ui/tabs';

const STEP_MS = 1000;
const TICK_MS = 200;
const SPEEDS = [1, 10, 60].map((times) => ({ value: String(times), label: `${times}×` }));

interface TimeSliderProps {
  recording: Recording;
  at: number;
  onChange(at: number): void;
}

export function TimeSlider({ recording: { startedAt, endedAt, timed }, at, onChange }: TimeSliderProps): ReactNode {
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState('10');
  const moveTo = (moment: number): void => onChange(Math.min(endedAt, moment));
  const stepOf = (moment: number): number => Math.ceil((moment - startedAt) / STEP_MS);
  const words = timed
    ? `${formatDate(at)} ${formatTime(at)}`
    : `Exchange ${formatCount(Math.floor(at / STEP_MS))} of ${formatCount(stepOf(endedAt))}`;

  const tick = useEffectEvent(() => (at < endedAt ? moveTo(at + TICK_MS * Number(speed)) : setPlaying(false)));
  useEffect(() => {
    if (!playing) return;
    const timer = setInterval(() => tick(), TICK_MS);
    return () => clearInterval(timer);
  }, [playing]);

  const toggle = (): void => {
    if (!playing && at >= endedAt) onChange(startedAt);
    setPlaying(!playing);
  };
  return (
    <div className="toolbar time-slider" data-region>
      <IconButton variant="plain" icon={playing ? Pause : Play} label={playing ? 'Pause' : 'Play'} onClick={toggle} />
      <Segmented label="Speed" tabs={SPEEDS} value={speed} onChange={setSpeed} />
      <input
        type="range"
        className="grow"
        aria-label="Moment shown"
        aria-valuetext={words}
        max={stepOf(endedAt)}
        value={stepOf(at)}
        onChange={(event) => moveTo(startedAt + event.target.valueAsNumber * STEP_MS)}
      />
      <strong className="nowrap">{words}</strong>
    </div>
  );
}
