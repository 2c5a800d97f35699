import { formatDuration } from '../format/numbers.js';
import { note, startProgress } from './terminal.js';

const LOOK_EVERY_MS = 200;
const LONG_JOB_SECONDS = 600;
/** Work is slow until the compiler has warmed up, so the pace is measured from here on. */
const WARM_SECONDS = 1;
const FORECAST_AFTER_SECONDS = 2.5;

/** How far a job has got. */
export interface Headway {
  /** From 0 to 1, in proportion to time. It should move within one long run too. */
  readonly fraction: number;
  /** The size of the whole job in any fixed unit, if that is revised as the work goes on. */
  readonly total?: number;
  /** For the status line, such as "40 % flown". */
  readonly text: string;
}

/** Gives the seconds that are left, from the share done at each moment; undefined until it can tell. */
export function forecaster(): (seconds: number, fraction: number, total?: number) => number | undefined {
  let warm: { seconds: number; done: number } | undefined;
  return (seconds, fraction, total = 1) => {
    const done = fraction * total;
    if (seconds >= WARM_SECONDS) warm ??= { seconds, done };
    if (!warm || seconds - warm.seconds < FORECAST_AFTER_SECONDS - WARM_SECONDS) return undefined;
    const pace = (done - warm.done) / (seconds - warm.seconds);
    return pace > 0 ? (total - done) / pace : undefined;
  };
}

/**
 * Shows a status line while `work` goes on, and says once if it will take over ten minutes, with `advice` on
 * how to shorten it. The work must await `pause` now and then.
 */
export async function withForecast<Result>(
  headway: () => Headway,
  advice: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const begun = performance.now();
  const secondsLeft = forecaster();
  const progress = startProgress();
  let announced = false;
  const timer = setInterval(() => {
    const { fraction, total, text } = headway();
    const seconds = (performance.now() - begun) / 1000;
    const left = secondsLeft(seconds, Math.min(1, fraction), total);
    if (left === undefined) return progress.update(text);
    const about = `about ${formatDuration(Math.ceil(left), 2)}`;
    if (!announced && seconds + left > LONG_JOB_SECONDS) {
      announced = true;
      progress.end();
      note(`This will take ${about}. Ctrl-C stops it with the result so far. ${advice}`);
    }
    progress.update(`${text}, ${about} left`);
  }, LOOK_EVERY_MS);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    progress.end();
  }
}
