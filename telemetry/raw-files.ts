/** HASP cuts a downlink into files of about this size, without regard to packets. */
export const RAW_FILE_BYTES = 20_000;

/** `spN_MM-DD-YY-hh-mm-ss.raw`, in UTC. */
export function rawFileName(unixSeconds: number, slot = 1): string {
  const [year, month, day, ...time] = new Date(unixSeconds * 1000).toISOString().slice(0, -5).split(/[-T:]/);
  return `sp${slot}_${[month, day, year!.slice(-2), ...time].join('-')}.raw`;
}

/** The payload and the time in a HASP file name. The names themselves do not sort by time across a year's end. */
export function parseRawFileName(name: string): { slot: number; unixSeconds: number } | undefined {
  const match = /sp(\d+)_(\d\d)-(\d\d)-(\d\d)-(\d\d)-(\d\d)-(\d\d)\.raw$/i.exec(name);
  if (!match) return undefined;
  const [slot, month, day, year, ...clock] = match.slice(1).map(Number);
  return { slot: slot!, unixSeconds: Date.UTC(2000 + year!, month! - 1, day, ...clock) / 1000 };
}

/** Puts the HASP-named files in time order, each payload's apart. Other files keep their places. */
export function inTimeOrder<File>(files: readonly File[], nameOf: (file: File) => string): File[] {
  const keyed = files.map((file) => ({ file, name: parseRawFileName(nameOf(file)) }));
  const sorted = keyed
    .filter(({ name }) => name)
    .sort(({ name: a }, { name: b }) => a!.slot - b!.slot || a!.unixSeconds - b!.unixSeconds);
  let next = 0;
  return keyed.map(({ file, name }) => (name ? sorted[next++]!.file : file));
}
