import type { Zone } from "./zones.js";

export function formatTime(instant: number, zone: Zone): string {
  const { offset, abbreviation } = zone(instant);
  return `${wallClock(instant, offset)} ${formatOffset(offset)} ${abbreviation}`;
}

function wallClock(instant: number, offset: number): string {
  const shifted = new Date(instant + offset * 60_000);
  return shifted
    .toISOString()
    .replace("T", " ")
    .replace(/\.?0{0,3}Z$/, "");
}

function formatOffset(offset: number): string {
  const minutes = Math.floor(Math.abs(offset));
  const digits = Math.floor(minutes / 60) * 100 + (minutes % 60);
  return `${offset < 0 ? "-" : "+"}${String(digits).padStart(4, "0")}`;
}
