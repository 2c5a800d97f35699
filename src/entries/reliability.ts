// The entry point `radtriad/reliability`. What is exported here stays in every later release.
export { AccuracyError } from '../reliability/markov/accuracy.js';
export type { Chain } from '../reliability/markov/chain.js';
export { publishedChain, simplexChain } from '../reliability/markov/published.js';
export {
  meanTime,
  medianTime,
  probabilityWithin,
  reliability,
  steadyAvailability,
} from '../reliability/markov/solve.js';

export { criticalCharge, designLimits, withVoter } from '../reliability/hogan.js';

export { conditionShares } from '../reliability/conditions.js';
export {
  compositeReliability,
  scrubbedReliability,
  sensitivityOfCounts,
  sensitivityOfValues,
} from '../reliability/ostler.js';

export { chainReliability, missionLatchups, parseArrangement } from '../reliability/glein.js';
export { kOfNFailure, voteOnWords } from '../reliability/k-of-n.js';
export { GLEIN_DEVICES } from '../reliability/published-devices.js';

export {
  beamResult,
  blockCrossover,
  fluenceFailure,
  fluenceReliability,
  meanFluenceToFailure,
  mitigate,
  oneOfThree,
} from '../reliability/berg.js';
