import { useEffect, useState } from 'react';

const LOWEST_HZ = 220;
const OCTAVES = 3;
const VOLUME = 0.15;
/** A glide, since a jump in pitch or volume clicks. */
const GLIDE_S = 0.04;

interface Voice {
  audio: AudioContext;
  oscillator: OscillatorNode;
  volume: GainNode;
}

/** Sounds while mounted: the better `fraction` (0 to 1), the higher. Silent for null, so that no old value guides. */
export function Tone({ fraction }: { fraction: number | null }): null {
  const [voice, setVoice] = useState<Voice>();

  useEffect(() => {
    const audio = new AudioContext();
    const oscillator = new OscillatorNode(audio, { type: 'triangle' });
    const volume = new GainNode(audio, { gain: 0 });
    oscillator.connect(volume).connect(audio.destination);
    oscillator.start();
    setVoice({ audio, oscillator, volume });
    return () => void audio.close();
  }, []);

  useEffect(() => {
    if (!voice) return;
    const now = voice.audio.currentTime;
    voice.volume.gain.setTargetAtTime(fraction === null ? 0 : VOLUME, now, GLIDE_S);
    if (fraction !== null)
      voice.oscillator.frequency.setTargetAtTime(LOWEST_HZ * 2 ** (OCTAVES * fraction), now, GLIDE_S);
  }, [voice, fraction]);

  return null;
}
