// Beyond its duration, and before time zero, a scenario's environment is taken to repeat.
import {
  constantCurve,
  curveOfSpans,
  integral,
  isSteady,
  spansOf,
  valueAt,
  type Curve,
  type Span,
} from '../../sim/environment/curve.js';
import type { Aperture, Environment } from '../../sim/environment/environment.js';
import type { Scenario } from '../../sim/scenario.js';

/** A list of apertures cannot repeat without end, so after so many the last one stays. */
const MOST_APERTURES = 100_000;

export function meanOf(curve: Curve, periodSeconds: number): number {
  return integral(curve, 0, periodSeconds) / periodSeconds;
}

export function* repeatingSpans(curve: Curve, period: number, from: number, to: number): Generator<Span> {
  if (isSteady(curve, period)) return yield { seconds: to - from, value: valueAt(curve, 0) };
  for (let round = Math.floor(from / period); round * period < to; round++) {
    yield* spansOf(curve, Math.max(0, from - round * period), Math.min(period, to - round * period));
  }
}

export function repeatingIntegral(curve: Curve, period: number, from: number, to: number): number {
  const upTo = (seconds: number): number => {
    const rounds = Math.floor(seconds / period);
    return rounds * integral(curve, 0, period) + integral(curve, 0, seconds - rounds * period);
  };
  return Math.max(0, upTo(to) - upTo(from));
}

/** The steps in which none of several curves changes. `values` is reused from step to step. */
export function* sharedSteps(
  curves: readonly Iterator<Span>[],
): Generator<{ seconds: number; values: readonly number[] }> {
  const left = curves.map(() => 0);
  const values = curves.map(() => 0);
  for (;;) {
    let seconds = Infinity;
    for (let i = 0; i < curves.length; i++) {
      while (left[i]! <= 0) {
        const next = curves[i]!.next();
        if (next.done) return;
        left[i] = next.value.seconds;
        values[i] = next.value.value;
      }
      seconds = Math.min(seconds, left[i]!);
    }
    yield { seconds, values };
    for (let i = 0; i < left.length; i++) left[i]! -= seconds;
  }
}

/** A new key of the environment does not compile until it is carried over here. */
type EveryKey = { readonly [Key in keyof Required<Environment>]: Environment[Key] };

function changed(
  { upsetRate, memoryBitRate, latchupRate, damageRate, particleFlux, temperature }: Environment,
  change: (curve: Curve) => Curve,
  apertures: readonly Aperture[] | undefined,
): EveryKey {
  return {
    upsetRate: change(upsetRate),
    memoryBitRate: memoryBitRate && change(memoryBitRate),
    latchupRate: change(latchupRate),
    damageRate: change(damageRate),
    particleFlux: particleFlux && change(particleFlux),
    temperature: temperature && change(temperature),
    apertures,
    // Only telemetry reads these.
    startUnixSeconds: undefined,
    track: undefined,
  };
}

function aperturesFrom(all: readonly Aperture[], period: number, from: number, to: number): Aperture[] {
  const kept: Aperture[] = [];
  for (let round = Math.floor(from / period); round * period < to && kept.length < MOST_APERTURES; round++) {
    for (const aperture of all) {
      const atSeconds = round * period + aperture.atSeconds - from;
      if (aperture.atSeconds >= period || atSeconds >= to - from) break;
      if (atSeconds <= 0) kept.length = 0;
      kept.push({ ...aperture, atSeconds: Math.max(0, atSeconds) });
    }
  }
  return kept;
}

/** The environment between two times, moved to start at zero. Before `exactFrom` each curve is at its mean. */
export function cutEnvironment(
  { environment, durationSeconds: period }: Pick<Scenario, 'environment' | 'durationSeconds'>,
  from: number,
  to: number,
  exactFrom = from,
): Environment {
  const cut = (curve: Curve): Curve => {
    if (isSteady(curve, period)) return constantCurve(valueAt(curve, 0));
    const spans = [...repeatingSpans(curve, period, exactFrom, to)];
    const seconds = exactFrom - from;
    if (seconds > 0)
      spans.unshift({ seconds, value: repeatingIntegral(curve, period, from, exactFrom) / seconds });
    return curveOfSpans(spans, spans.at(-1)?.value);
  };
  const apertures = environment.apertures && aperturesFrom(environment.apertures, period, exactFrom, to);
  const later = apertures?.map((each) => ({ ...each, atSeconds: each.atSeconds + exactFrom - from }));
  return changed(environment, cut, later);
}

/** The environment, repeated for ever. */
export function endlessEnvironment({ environment, durationSeconds: periodSeconds }: Scenario): Environment {
  const repeat = (curve: Curve): Curve => {
    if (isSteady(curve, periodSeconds)) return constantCurve(valueAt(curve, 0));
    const patterns = [curveOfSpans(spansOf(curve, 0, periodSeconds))].map(({ startSeconds, values }) => {
      const steps = startSeconds.filter((seconds) => seconds < periodSeconds * (1 - 1e-12)).length;
      return { startSeconds: startSeconds.slice(0, steps), values: values.slice(0, steps) };
    });
    const cycle = { periodSeconds, patterns, floors: [0], chosen: [0] };
    return { ...constantCurve(meanOf(curve, periodSeconds)), cycle };
  };
  const { apertures } = environment;
  const beam = apertures?.length ? aperturesFrom(apertures, periodSeconds, 0, Infinity) : apertures;
  return changed(environment, repeat, beam);
}
