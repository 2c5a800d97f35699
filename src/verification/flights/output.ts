import { Violation } from '../requirements.js';
import type { Checker } from './checker.js';

/** Judges by the truth: which tiles were really hit, and what the voter really put out. */
export const voteMasksOneUpset: Checker = ({ computer: { board } }) => {
  const upset = new Set<number>();
  const isHit = (tile: number): boolean => upset.has(tile) || board.tiles.damaged[tile]!;
  return {
    hear(event) {
      if (event.type === 'upset' && typeof event.region === 'number') upset.add(event.region);
      if (event.type === 'repaired') upset.delete(event.tile);
      if (event.type === 'configured') upset.clear();
      const { mode, selected } = board.tiles;
      const isTriad = mode === 'radiation-tolerant' && selected.length === 3;
      if (event.type === 'failure' && event.cause === 'triad' && isTriad && selected.filter(isHit).length < 2)
        throw new Violation('VOTE-1', 'the output was wrong, though at most one tile of the triad was hit.');
      if (event.type === 'disagreement' && !isHit(event.tile))
        throw new Violation(
          'TILE-5',
          `tile ${event.tile} was never hit, but is out of step with the others.`,
        );
    },
  };
};
