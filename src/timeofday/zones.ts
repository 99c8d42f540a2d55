import moment from "moment-timezone";

/** An instant is in milliseconds since 1970, as from `Date.now()`. An offset is in minutes east. */
export type Zone = (instant: number) => { offset: number; abbreviation: string };

export const UTC: Zone = () => ({ offset: 0, abbreviation: "UTC" });

const ZONES = new Map(moment.tz.names().map((name) => [name.toLowerCase(), fromDatabase(name)]));
ZONES.set("factory", () => ({ offset: 0, abbreviation: "-00" }));

function fromDatabase(name: string): Zone {
  let rules: moment.MomentZone | null;
  return (instant) => {
    rules ??= moment.tz.zone(name);
    if (!rules) throw new Error(`the tz database lists ${name} but has no rules for it`);
    return { offset: -rules.utcOffset(instant), abbreviation: rules.abbr(instant) };
  };
}

export function findZone(name: string): Zone | undefined {
  return ZONES.get(name.toLowerCase().replaceAll(" ", "+"));
}

const unnamed: Zone = (instant) => ({
  offset: -new Date(instant).getTimezoneOffset(),
  abbreviation: "Local",
});
const localName =
  process.env.TZ?.replace(/^:/, "") || Intl.DateTimeFormat().resolvedOptions().timeZone;
ZONES.set("local", findZone(localName ?? "") ?? unnamed);
