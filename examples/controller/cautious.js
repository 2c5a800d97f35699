// Our triad leaves an active tile to the voter. This one also replaces it as soon as readback finds any
// change in it, so long as a spare is ready.
export default ({ triad }) => ({
  triad: triad.provide({
    guards: {
      isActiveUnvoted: ({ context: { roles, mode }, event }) =>
        roles[event.tile] === 'active' && (mode !== 'radiation-tolerant' || roles.includes('spare')),
    },
  }),
});
