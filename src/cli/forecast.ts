import { formatDuration } from '../format/numbers.js';
import { note, startProgress } from './terminal.js';

const LOOK_EVERY_MS = 200;
const LONG_JOB_SECONDS = 600;
/** Work is slow until the compiler has warmed up, so the pace is measured from here on. */
const WARM_SECONDS = 1;
const FORECAST_AFTER_SECONDS = 2.5;
/** A job whose size is only guessed often proves so many times larger. */
const GUESS_FACTOR = 10;
/** Its early parts are unlike the later ones, so its pace is taken over this last share of the time. */
const RECENT_SHARE = 1 / 3;

/** How far a job has got. */
export interface Headway {
  /** From 0 to 1, in proportion to time. It should move within one long run too. */
  readonly fraction: number;
  /** The size of the whole job in any fixed unit, if that is revised as the work goes on. */
  readonly total?: number;
  /** Too little is known yet for `total` to be more than a guess at the least. */
  readonly guessed?: boolean;
  /** For the status line, such as "40 % flown". */
  readonly text: string;
}

interface Look {
  readonly seconds: number;
  readonly done: number;
}

/** Gives the seconds that are left, from the headway at each moment; undefined until it can tell. */
export function forecaster(): (seconds: number, headway: Omit<Headway, 'text'>) => number | undefined {
  let warm: Look | undefined;
  const recent: Look[] = [];
  const leastSeconds = FORECAST_AFTER_SECONDS - WARM_SECONDS;
  return (seconds, { fraction, total = 1, guessed }) => {
    const done = Math.min(1, fraction) * total;
    if (seconds < WARM_SECONDS) return undefined;
    warm ??= { seconds, done };
    recent.push({ seconds, done });
    while (recent[1] && seconds - recent[1].seconds >= Math.max(leastSeconds, RECENT_SHARE * seconds))
      recent.shift();
    const since = guessed && done > recent[0]!.done ? recent[0]! : warm;
    if (seconds - since.seconds < leastSeconds) return undefined;
    const pace = (done - since.done) / (seconds - since.seconds);
    return pace > 0 ? (total - done) / pace : undefined;
  };
}

/**
 * Shows a status line while `work` goes on, and says so if it may or will take over ten minutes, with `advice` on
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
  let said: 'nothing' | 'may' | 'will' = 'nothing';
  const say = (verb: typeof said, forecast: string): void => {
    said = verb;
    progress.end();
    note(`${forecast}. Ctrl-C stops it with the result so far. ${advice}`);
  };
  const timer = setInterval(() => {
    const { text, ...made } = headway();
    const seconds = (performance.now() - begun) / 1000;
    const left = secondsLeft(seconds, made);
    if (left === undefined) return progress.update(text);
    const about = `about ${formatDuration(Math.ceil(left), 2)}`;
    const long = seconds + left > LONG_JOB_SECONDS / (made.guessed ? GUESS_FACTOR : 1);
    if (long && !made.guessed && said !== 'will') say('will', `This will take ${about}`);
    else if (long && said === 'nothing') say('may', 'This may take over ten minutes');
    progress.update(`${text}, ${about} left`);
  }, LOOK_EVERY_MS);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    progress.end();
  }
}
