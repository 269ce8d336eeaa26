const DEFAULT_FORMAT = "%H:%M";

/** Fills in `%H %M %S %d %m %Y %a %b %%`, as `date` does. */
export function formatTime(date: Date, format: string = DEFAULT_FORMAT): string {
  const two = (value: number): string => `${value}`.padStart(2, "0");
  const [weekday, month] = date.toDateString().split(" ");
  const fields: Record<string, string> = {
    H: two(date.getHours()),
    M: two(date.getMinutes()),
    S: two(date.getSeconds()),
    d: two(date.getDate()),
    m: two(date.getMonth() + 1),
    Y: `${date.getFullYear()}`,
    a: weekday,
    b: month,
    "%": "%",
  };
  return format.replace(/%(.)/g, (written, field) => fields[field] ?? written);
}

/** Returns the milliseconds until a time in this format reads differently. */
export function untilNextTick(date: Date, format: string = DEFAULT_FORMAT): number {
  const period = format.includes("%S") ? 1000 : 60_000;
  return period - date.getTime() % period;
}
