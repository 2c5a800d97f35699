import { expect, test } from 'vitest';
import { Session } from '../../src/console/browser/bench/session.js';
import { flight } from '../support/flight.js';

test.each(['count', 'swap'])(
  'a saved session replays event for event, with the response %s',
  async (response) => {
    const session = new Session({ sensor: { response, readout: '1 s' } }, '0 /s');
    const pass = (seconds) => {
      for (const until = session.seconds + seconds; session.stepToward(until););
    };
    pass(0.1234567);
    session.act({ inject: 'upset', tile: 1 });
    pass(0.002);
    session.act({ inject: 'voter-upset' });
    pass(2);
    await session.setUpsetRate('30 /s');
    pass(0.3);
    session.stepToward(Infinity);
    session.act({ inject: 'current-step', size: '105 mA' });
    pass(1);
    await session.setUpsetRate('15.7 /day');
    session.act({ command: 'set-mode', mode: 'parallel' });
    pass(2);

    const seen = session.moments.flatMap(({ seconds, events }) =>
      events.map((event) => ({ seconds, ...event })),
    );
    const replayed = flight(session.save()).log.filter(({ seconds }) => seconds <= session.seconds);
    expect(seen.map(({ type }) => type)).toEqual(expect.arrayContaining(['failure', 'swap', 'mode']));
    expect(seen.some(({ type, injected }) => type === 'upset' && !injected)).toBe(true);
    expect(replayed.slice(-seen.length)).toEqual(seen);
  },
);
