import type { Software } from '../../../sim/computer.js';
import type { FailureCause } from '../../../sim/hardware/events.js';
import { Mission } from '../../../sim/mission.js';
import { Random } from '../../../sim/random.js';
import type { Scenario } from '../../../sim/scenario.js';
import { isIdeal } from '../design.js';
import { endlessEnvironment } from '../repeating.js';
import { EVENTS_BETWEEN_PAUSES, noFailures, type Batch, type BatchPlan, type Work } from './batch.js';
import { WholeComputer, type IdealComputer } from './ideal-computer.js';
import { TabledComputer } from './tabled-computer.js';

/** One computer's life at a time, from a healthy start. */
interface Life {
  readonly cause: FailureCause | null;
  readonly seconds: number;
  /** What a start costs, in events. */
  readonly startEvents: number;
  start(run: number): void;
  /** Goes through so many events, or fewer if it fails or no more will ever come, and says how many. */
  goOn(most: number): number;
}

/** The ideal computer can be put back to its start again and again. */
class IdealLife implements Life {
  readonly startEvents = 0;
  private readonly random: Random;
  private readonly upsetRate: number;
  private computer: IdealComputer;
  private untilUpset = 0;
  private run = 0;
  private events = 0;

  constructor(
    private readonly scenario: Scenario,
    seed: number,
    private readonly software: Software,
  ) {
    const random = (this.random = new Random(seed, 0, 'life'));
    this.computer =
      TabledComputer.for(scenario, random, software) ?? new WholeComputer(scenario, random, software);
    this.upsetRate = scenario.environment.upsetRate.values[0]!;
  }

  get cause(): FailureCause | null {
    return this.computer.cause;
  }

  get seconds(): number {
    return this.computer.kernel.now;
  }

  start(run: number): void {
    this.run = run;
    this.events = 0;
    this.random.restart(run);
    this.computer.reset();
    this.untilUpset = this.random.exponential() / this.upsetRate;
  }

  /** The next upset races the kernel's timers from outside the heap, which halves the heap's work. */
  goOn(most: number): number {
    const { computer, random, upsetRate } = this;
    const { kernel, floorplan } = computer;
    let { untilUpset } = this;
    let events = 0;
    for (; events < most && computer.cause === null && !computer.lost; events++) {
      const untilTimer = kernel.remaining();
      if (untilTimer <= untilUpset) {
        untilUpset -= untilTimer;
        if (!kernel.step()) break;
      } else {
        kernel.skip(untilUpset);
        computer.upsetAt(floorplan.locate(random.uniform()));
        untilUpset = random.exponential() / upsetRate;
      }
    }
    this.untilUpset = untilUpset;
    if (computer.lost) return this.liveAgainWhole(most);
    this.events += events;
    return events;
  }

  private liveAgainWhole(most: number): number {
    const { events } = this;
    this.computer = new WholeComputer(this.scenario, this.random, this.software);
    this.start(this.run);
    this.goOn(events);
    return this.goOn(most);
  }
}

/** A mission just as `simulate` flies it, but with its environment repeated until the computer fails. */
class MissionLife implements Life {
  cause: FailureCause | null = null;
  readonly startEvents = 150;
  private readonly scenario: Scenario;
  private mission!: Mission;

  constructor(
    scenario: Scenario,
    private readonly seed: number,
    private readonly software: Software,
  ) {
    this.scenario = { ...scenario, environment: endlessEnvironment(scenario) };
  }

  get seconds(): number {
    return this.mission.seconds;
  }

  start(run: number): void {
    this.cause = null;
    this.mission = new Mission(this.scenario, { ...this.software, seed: this.seed, run });
    this.mission.computer.onFailure = (cause) => (this.cause ??= cause);
  }

  goOn(most: number): number {
    let events = 0;
    while (events < most && this.cause === null && this.mission.computer.kernel.step()) events++;
    return events;
  }
}

/** Simulates lifetimes as they come. */
export function* plainBatch(scenario: Scenario, plan: BatchPlan, software: Software): Work<Batch> {
  const life: Life = new (isIdeal(scenario) ? IdealLife : MissionLife)(scenario, plan.seed, software);
  const failures = noFailures();
  const lifetimes = new Float64Array(plan.size);
  let [exposureSeconds, done, events, untilPause] = [0, 0, 0, EVENTS_BETWEEN_PAUSES];
  for (; done < plan.size; done++) {
    life.start(plan.first + done);
    events += life.startEvents;
    while (life.cause === null && events < plan.mostEvents) {
      const gone = life.goOn(Math.min(untilPause, plan.mostEvents - events));
      if (gone === 0) break;
      events += gone;
      if ((untilPause -= gone) > 0) continue;
      untilPause = EVENTS_BETWEEN_PAUSES;
      yield Math.max(done / plan.size, events / plan.mostEvents);
    }
    exposureSeconds += life.seconds;
    if (life.cause === null) break;
    lifetimes[done] = life.seconds;
    failures[life.cause] += 1;
  }
  return {
    exposureSeconds,
    failures,
    lifetimes: lifetimes.slice(0, done),
    events,
    cutShort: done < plan.size,
  };
}
