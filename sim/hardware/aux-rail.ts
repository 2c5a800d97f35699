import { normal, normalTail } from '../draws/normal.js';
import type { Random } from '../random.js';

export const AUX_VOLTS = 1.8;

/** What the VCC_aux current is really like. */
export interface RailSettings {
  readonly nominalAmps: number;
  /** The standard deviation of one sample. */
  readonly noiseAmps: number;
  /** The load lies this far above or below nominal, and jumps to the other side after `loadSeconds` on average. */
  readonly loadAmps: number;
  readonly loadSeconds: number;
  /** The current drifts up and down at this rate, as far as `driftAmps` to either side. */
  readonly driftAmpsPerSecond: number;
  readonly driftAmps: number;
}

/** Glein et al. 2015, section III-B: at ambient temperature, and above 90 °C. */
const STEPS = { cool: { mean: 0.105, deviation: 0.025 }, hot: { mean: 0.125, deviation: 0.04 } };
const HOT_CELSIUS = 90;

const stepsAt = (celsius: number): typeof STEPS.hot => (celsius > HOT_CELSIUS ? STEPS.hot : STEPS.cool);

/** The share of latch-ups whose step is smaller than this. */
export function shareOfStepsBelow(amps: number, celsius: number): number {
  const { mean, deviation } = stepsAt(celsius);
  return normalTail((mean - amps) / deviation);
}

export function drawStepAmps(random: Random, celsius: number): number {
  const { mean, deviation } = stepsAt(celsius);
  for (;;) {
    const amps = mean + deviation * normal(random);
    if (amps > 0) return amps;
  }
}

/** The main FPGA's auxiliary supply: a drifting current, and the steps that have added to it. */
export class AuxRail {
  /** All steps together. */
  extraAmps = 0;
  private lastingAmps = 0;
  private steps: { seconds: number; amps: number }[] = [];

  constructor(readonly settings: RailSettings) {}

  /** A `lasting` step is damage, which outlives a power cycle. */
  step(seconds: number, amps: number, lasting: boolean): void {
    this.steps.push({ seconds, amps });
    this.extraAmps += amps;
    if (lasting) this.lastingAmps += amps;
  }

  powerOff(): void {
    this.steps = [];
    this.extraAmps = this.lastingAmps;
  }

  /** The mean over a short span, or the value at a moment, without load and noise. */
  levelAmps(toSeconds: number, spanSeconds = 0): number {
    let amps = this.settings.nominalAmps + this.driftAt(toSeconds - spanSeconds / 2) + this.extraAmps;
    for (let i = this.steps.length - 1; i >= 0; i--) {
      const before = this.steps[i]!.seconds - (toSeconds - spanSeconds);
      if (before <= 0) break;
      amps -= this.steps[i]!.amps * Math.min(1, before / spanSeconds);
    }
    return amps;
  }

  /** Since the last power cycle. */
  get stepCount(): number {
    return this.steps.length;
  }

  /** The highest that the level will be without a further step. */
  get peakAmps(): number {
    return this.settings.nominalAmps + this.settings.driftAmps + this.extraAmps;
  }

  private driftAt(seconds: number): number {
    const { driftAmps, driftAmpsPerSecond } = this.settings;
    if (driftAmps === 0) return 0;
    const phase = ((driftAmpsPerSecond * seconds) / driftAmps + 3) % 4;
    return driftAmps * (Math.abs(phase - 2) - 1);
  }
}
