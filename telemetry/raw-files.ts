/** HASP cuts a downlink into files of about this size, without regard to packets. */
export const RAW_FILE_BYTES = 20_000;

/** `spN_MM-DD-YY-hh-mm-ss.raw`, in UTC. */
export function rawFileName(unixSeconds: number, slot = 1): string {
  const [year, month, day, ...time] = new Date(unixSeconds * 1000).toISOString().slice(0, -5).split(/[-T:]/);
  return `sp${slot}_${[month, day, year!.slice(-2), ...time].join('-')}.raw`;
}

/** The time in a HASP file name, as text that sorts; the names themselves do not, across a year's end. */
export function rawFileTime(name: string): string | undefined {
  const match = /sp\d+_(\d\d)-(\d\d)-(\d\d)-(\d\d-\d\d-\d\d)\.raw$/i.exec(name);
  return match ? `${match[3]}-${match[1]}-${match[2]}-${match[4]}` : undefined;
}
