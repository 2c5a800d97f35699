import { Computer } from '../../sim/computer.js';
import { Random } from '../../sim/random.js';
import type { Machines } from '../../statecharts/supervisor/supervisor.js';
import { idealScenario, type Design } from './design.js';
import type { Chain } from '../markov/chain.js';

/** An upset in the tile of this number, or the expiry of the timer of this name. */
type Move = number | string;

const MOST_STATES = 5000;

/** The controller's chain is too large to derive. */
export class TooManyStates extends RangeError {}
const FAILED = 'failed';

/** All that tells a tile from the others, in the controller's eyes and in truth. */
function describeTiles({ engine, board }: Computer): string[] {
  const { roles, repairing, struck } = engine.snapshots().triad.context;
  return roles.map((role, tile) => {
    const selected = board.tiles.isSelected(tile);
    const wrong = selected ? board.tiles.isWrong(tile) : board.memory.essential[tile]! > 0;
    return (
      role +
      (tile === repairing ? ' in repair' : '') +
      (tile === struck ? ' struck' : '') +
      // The rest only shows where the hardware belies the role.
      (selected !== (role === 'active' || role === 'suspect') ? ' misrouted' : '') +
      (wrong !== (role === 'suspect' || role === 'faulty') ? ' misjudged' : '') +
      ((tile === repairing) !== (tile === board.tiles.rewriting) ? ' misdirected' : '')
    );
  });
}

/** Tiles that are described alike are interchangeable: each kind's count, and one tile of it. */
function kindsOfTile(computer: Computer): Map<string, { count: number; tile: number }> {
  const kinds = new Map<string, { count: number; tile: number }>();
  describeTiles(computer).forEach((kind, tile) =>
    kinds.set(kind, { count: (kinds.get(kind)?.count ?? 0) + 1, tile }),
  );
  return kinds;
}

const TILE_NUMBERS = new Set(['settings', 'roles', 'repairing', 'struck', 'tile']);

function describeState(computer: Computer): { key: string; name: string } {
  const name = [...kindsOfTile(computer)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([kind, { count }]) => `${count} ${kind}`)
    .join(', ');
  const machines = Object.values(computer.engine.snapshots()).map(({ value, context }) => [value, context]);
  const rest = JSON.stringify(machines, (key, value: unknown) => (TILE_NUMBERS.has(key) ? undefined : value));
  return { key: `${name} ${rest} ${computer.kernel.pending.length}`, name };
}

/**
 * The controller's own Markov chain, found by trying every upset and every expiry on the real machines and
 * the real hardware model. Each timer counts as exponential, with its delay as the mean.
 */
export function deriveChain(design: Design, machines?: Machines): Chain {
  const { hardware, settings } = idealScenario(design, 'exponential');
  const computer = new Computer(hardware, settings, new Random(0, 0, 'unused'), { machines });
  const { kernel, board } = computer;
  const healthy = computer.save();
  let failed = false;
  computer.onFailure = () => (failed = true);

  const replay = (path: readonly Move[]): void => {
    computer.restore(healthy);
    failed = false;
    for (const move of path) {
      if (typeof move === 'number') board.upset(move, true);
      else kernel.fire(kernel.pending.find((timer) => timer.name === move)!);
    }
  };

  const paths: (readonly Move[])[] = [];
  const names: string[] = [];
  const indices = new Map<string, number>();
  const visit = (path: readonly Move[]): number => {
    replay(path);
    const { key, name } = failed ? { key: FAILED, name: FAILED } : describeState(computer);
    if (!indices.has(key)) {
      indices.set(key, paths.push(path) - 1);
      names.push(name);
    }
    return indices.get(key)!;
  };

  const transitions: { from: number; to: number; rate: number }[] = [];
  visit([]);
  for (const [from, path] of paths.entries()) {
    if (from > MOST_STATES) throw new TooManyStates(`The controller's chain has over ${MOST_STATES} states.`);
    if (names[from] === FAILED) continue;
    replay(path);
    const moves = [
      ...[...kindsOfTile(computer).values()].map(
        ({ tile, count }) => [tile, count * design.faultRatePerSecond] as const,
      ),
      ...kernel.pending.map((timer) => [timer.name, 1 / timer.nominalSeconds] as const),
    ];
    for (const [move, rate] of moves) {
      const to = visit([...path, move]);
      if (to !== from) transitions.push({ from, to, rate });
    }
  }
  const target = indices.get(FAILED);
  return {
    states: paths.length,
    initial: 0,
    transitions,
    targets: target === undefined ? [] : [target],
    names,
  };
}
