/** The last result of a search that gives one after every step. */
export function finish(steps) {
  let last;
  for (last of steps);
  return last;
}
