/** A line as a server in a zone `offset` minutes east of UTC would log it. */
export function logLine(address, time, offset = 0, request = 'GET / HTTP/1.1" 200 5') {
  const [, day, month, year, clock] = new Date(time + offset * 60_000).toUTCString().split(" ");
  const zone = String(Math.floor(Math.abs(offset) / 60) * 100 + (Math.abs(offset) % 60)).padStart(4, "0");
  return `${address} - - [${day}/${month}/${year}:${clock} ${offset < 0 ? "-" : "+"}${zone}] "${request}`;
}
