import { COUNTER_RANGE, noCounts, type Counts } from '../../statecharts/monitors/strips.js';
import { Timer } from '../../statecharts/runtime/timer.js';
import type { WireMessage } from '../../statecharts/wires.js';
import type { Computer } from '../computer.js';
import { poisson, poissonOutside, scatter } from '../draws/poisson.js';
import { integral, timeToAccumulate, valueAt } from '../environment/curve.js';
import type { Environment } from '../environment/environment.js';
import type { Kernel } from '../kernel.js';
import type { Random } from '../random.js';
import type { Sensor } from '../scenario.js';
import { apertureAt, Exposure, warmingEdges } from './exposure.js';
import { LeftOut, type Comparator } from './left-out.js';
import type { Crossing, Stack } from './stack.js';
import { StripSensors } from './strip-sensors.js';

/** Upsetting particles that are a smaller share of all than this do not bring on a readout. */
const NEGLIGIBLE_SHARE = 0.01;
/**
 * A silent strip that the flight software has not listed shows only beside the others' counts, so each of those
 * is read out. If so many counts and readouts do not get it listed, nothing will.
 */
const PATIENCE = { counts: 50_000, readouts: 100 };
const ANY_COUNT = { low: -1, high: 1 };

/** The sensor's counters, with a comparator and a strike interrupt that the flight software arms. */
export class StripCounters {
  private readonly kernel: Kernel;
  private readonly strips: StripSensors;
  private readonly exposure: Exposure;
  private readonly leftOut: LeftOut;
  private readonly readout = new Timer(
    'readout',
    () => (this.due === 'search' ? this.searchOn() : this.read()),
    2,
  );
  private readonly passer = new Timer('particle', () => this.pass());
  private readonly crosstalk = new Timer('crosstalk', () => this.couple());
  private readonly warming = new Timer('warming', () => this.warm());
  private readonly warmingEdge: (edge: number) => number;
  private edge = 0;
  private started = false;
  private counters = noCounts();
  /** What the timer will do: read a window, read one that leaves the comparator's band, or search on. */
  private due: 'read' | 'crossing' | 'search' = 'read';
  private justRead = false;
  /** Whether a backlog must come before the readout that ends it. */
  private inOrder = false;
  /** Once strikes have been asked for, coincidences come one by one, and not with the readout. */
  private oneByOne = false;
  /** Null while the strike interrupt is armed. */
  private deafSinceSeconds: number | null = 0;
  /** The particles to expect from the time in which it was not. */
  private unannounced = 0;
  private patience = { counts: 0, readouts: 0 };

  constructor(
    private readonly computer: Pick<Computer, 'kernel' | 'send' | 'ask'>,
    private readonly environment: Environment,
    private readonly sensor: Sensor,
    private readonly stack: Stack,
    private readonly random: Random,
    backlogRandom: Random,
  ) {
    this.kernel = computer.kernel;
    this.strips = new StripSensors(sensor.layout.sensors, sensor.frontOnly, sensor.noiseRate);
    this.exposure = new Exposure(environment, sensor);
    this.leftOut = new LeftOut(computer, this.strips, this.exposure, sensor.readoutSeconds, backlogRandom);
    this.warmingEdge = warmingEdges(sensor.unstableStrips.length > 0 ? environment.temperature : undefined);
    this.kernel.at(this.warming, this.warmingEdge(0));
  }

  obey(order: WireMessage<'start-counters' | 'arm-counters' | 'gate-strips' | 'arm-strikes'>): void {
    if (order.type === 'start-counters') return this.start();
    if (!this.started) return;
    if (order.type === 'arm-counters') return this.arm(order);
    if (order.type === 'gate-strips') {
      this.wake();
      this.leftOut.send();
      this.strips.gated = order.strips;
    } else if (this.deafSinceSeconds !== null) {
      if (!this.oneByOne) {
        this.wake();
        this.deafSinceSeconds = this.leftOut.startOf(this.leftOut.end);
      }
      this.oneByOne = true;
      this.countUnannounced();
      this.deafSinceSeconds = null;
      this.awaitPasser();
    }
    this.awaitCrosstalk();
  }

  /** The counters are run by the control FPGA, and stop with it. */
  stop(): void {
    this.catchUp();
    this.started = false;
    for (const timer of [this.readout, this.passer, this.crosstalk]) this.kernel.cancel(timer);
  }

  /** Sends the counts of all whole readout periods that were left out. It changes no decision. */
  catchUp(): void {
    if (!this.started) return;
    this.leftOut.passTo(this.kernel.now);
    this.leftOut.send();
  }

  /** A particle that upset the die, or one that was injected. */
  cross(crossing: Crossing, injected = false): void {
    if (!this.started || (crossing[0] === null && crossing[1] === null)) return;
    const { now } = this.kernel;
    const upsetRate = valueAt(this.environment.upsetRate, now);
    const matters =
      injected || this.oneByOne || upsetRate >= NEGLIGIBLE_SHARE * valueAt(this.exposure.rate, now);
    if (matters) this.wake();
    const counts = matters ? this.counters : this.leftOut.counts;
    const [pixel, upperPixel] = crossing.map((each, sensor) =>
      each !== null && this.strips.hit(counts, each, sensor) ? each : null,
    );
    if (pixel !== null) this.interrupt(pixel!, upperPixel!);
  }

  kill(strip: number): void {
    this.settle();
    this.strips.kill(strip);
    this.patience = { ...PATIENCE };
  }

  ring(strip: number, on: boolean): void {
    this.settle();
    this.strips.ring(strip, on, this.kernel.now);
    this.awaitCrosstalk();
  }

  private start(): void {
    const { now } = this.kernel;
    this.stop();
    this.started = true;
    this.oneByOne = false;
    this.deafSinceSeconds = now;
    this.unannounced = 0;
    this.strips.gated = [];
    this.strips.settleNoise(noCounts(), now, this.random);
    this.counters = noCounts();
    this.patience = { ...PATIENCE };
    this.leftOut.restart(now);
    this.schedule('read');
  }

  private warm(): void {
    for (const strip of this.sensor.unstableStrips) this.ring(strip, this.edge % 2 === 0);
    this.kernel.at(this.warming, this.warmingEdge(++this.edge));
  }

  /** Has the present window read out. What was drawn about it is dropped, which leaves its odds as they were. */
  private wake(): void {
    if (!this.started) return;
    this.justRead = false;
    this.leftOut.endAt(this.kernel.now);
    this.schedule('read');
  }

  private settle(): number | null {
    this.wake();
    this.catchUp();
    return this.strips.settleNoise(this.counters, this.kernel.now, this.random);
  }

  private read(): void {
    const { strips, counters, random, leftOut } = this;
    const { comparator } = leftOut;
    const { footprint, particles } = this.exposure.between(...leftOut.takeWindow());
    // A readout may change the masks, and the counts before it belong under the old ones.
    if (this.inOrder || !strips.healthy) leftOut.send();

    const shares = strips.sharesOf(footprint);
    this.countUnannounced();
    const means = [shares.pairs * (this.oneByOne ? this.unannounced : particles), shares.singles * particles];
    const drawn = [0, 0];
    if (this.due === 'crossing' && comparator.singlesToo) {
      const total = poissonOutside(random, means[0]! + means[1]!, comparator.band);
      scatter(random, total, means, (kind, count) => (drawn[kind]! += count));
    } else {
      drawn[0] =
        this.due === 'crossing'
          ? poissonOutside(random, means[0]!, comparator.band)
          : poisson(random, means[0]!);
      drawn[1] = poisson(random, means[1]!);
    }
    strips.expose(counters, footprint, particles, { pairs: drawn[0]!, singles: drawn[1]! }, random);
    strips.settleNoise(counters, this.kernel.now, random);
    this.unannounced = 0;
    this.patience.counts -= drawn[0]! + drawn[1]!;
    this.patience.readouts -= 1;

    this.schedule('read');
    this.justRead = true;
    this.computer.send({ type: 'readout', ...this.wrapped() });
    this.justRead = false;
  }

  /** The window holds only for strips that are as the flight software believes, and only just after a readout. */
  private arm({ least, most, silent, inOrder }: WireMessage<'arm-counters'>): void {
    const { strips, patience, oneByOne } = this;
    if (!this.sensor.shortcut || !this.justRead || !strips.ringsJustWhereGated) return;
    if (oneByOne && this.deafSinceSeconds !== null) return;
    if (silent.some((strip) => !strips.dead.includes(strip))) return;
    const watchful =
      strips.dead.some((strip) => !silent.includes(strip)) && (patience.counts > 0 || patience.readouts > 0);
    if (watchful && least > 0) return;
    this.inOrder = inOrder === true;
    const band = watchful ? ANY_COUNT : { low: least - 1, high: most + 1 };
    this.search({ band, pairs: !oneByOne, singlesToo: watchful });
  }

  private searchOn(): void {
    this.search(this.leftOut.comparator);
  }

  private search(comparator: Comparator): void {
    this.schedule(this.leftOut.search(comparator, this.random.exponential()));
  }

  private schedule(due: StripCounters['due']): void {
    this.due = due;
    this.kernel.at(this.readout, this.leftOut.startOf(this.leftOut.end + (due === 'search' ? 0 : 1)));
  }

  private pass(): void {
    const [pixel, upperPixel] = this.stack.passer(apertureAt(this.environment, this.kernel.now));
    this.wake();
    if (pixel !== null && this.strips.hit(this.counters, pixel, 0)) this.interrupt(pixel, upperPixel);
    else this.awaitPasser();
  }

  private couple(): void {
    const pixel = this.settle();
    if (pixel !== null) this.interrupt(pixel, null);
    this.awaitCrosstalk();
  }

  private interrupt(pixel: number, upperPixel: number | null): void {
    if (this.deafSinceSeconds !== null) return;
    this.deafSinceSeconds = this.kernel.now;
    this.kernel.cancel(this.passer);
    this.computer.send({ type: 'coincidence', pixel, upperPixel, ...this.wrapped() });
  }

  private countUnannounced(): void {
    if (!this.oneByOne || this.deafSinceSeconds === null) return;
    this.unannounced += integral(this.exposure.rate, this.deafSinceSeconds, this.kernel.now);
    this.deafSinceSeconds = this.kernel.now;
  }

  private awaitPasser(): void {
    const particles = this.random.exponential() / (1 - this.sensor.frontOnly);
    this.kernel.at(this.passer, timeToAccumulate(this.exposure.rate, this.kernel.now, particles));
  }

  private awaitCrosstalk(): void {
    if (this.oneByOne && this.started) this.kernel.at(this.crosstalk, this.strips.nextCrosstalkSeconds());
  }

  private wrapped(): Counts {
    const { strips, paired, pixels } = this.counters;
    for (const counts of [strips, paired, pixels])
      for (let i = 0; i < counts.length; i++) if (counts[i]! >= COUNTER_RANGE) counts[i]! %= COUNTER_RANGE;
    return { strips: strips.slice(), paired: paired.slice(), pixels: pixels.slice() };
  }
}
