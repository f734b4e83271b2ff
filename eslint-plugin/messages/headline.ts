// A message's first sentence stands alone: an editor's list of problems cuts the rest.
import { capitalised } from "../../project/wording.js";

/** About what such a list shows. */
export const HEADLINE_LENGTH = 105;
const SHORTEST_QUOTE = 18;

const QUOTE = /`[^`]*`/g;
/** The place that follows a quote from another file. */
const CITED_PLACE = /(?<=`) \(([^`]*?:\d+)\)/g;
/** What follows one of these can be a sentence of its own. */
const NEXT_CLAUSE = /, (?=so )|, and (?=(?:an?|the|what|late|it|its) |`)/g;

/** Where a pattern matches in our own words. Quoted code has no backtick inside it. */
function matchesOutsideQuotes(text: string, pattern: RegExp): RegExpExecArray[] {
  return [...text.replace(QUOTE, (quote) => `\`${"_".repeat(quote.length - 2)}\``).matchAll(pattern)];
}

function splitAt(text: string, match: RegExpExecArray | undefined): [string, string?] {
  return match ? [text.slice(0, match.index), capitalised(text.slice(match.index + match[0].length))] : [text];
}

/** The sentences of a message, without their full stops. The first is its headline. */
export function sentencesOf(message: string): string[] {
  const ends = matchesOutsideQuotes(message, /\.(?: (?=[A-Z`])|$)/g);
  const starts = [0, ...ends.map((end) => end.index + end[0].length)];
  return starts.map((start, index) => message.slice(start, ends[index]?.index)).filter(Boolean);
}

/** Makes sentences of "why, so what; what to do". The first is brought down to about `room` characters. */
export function asSentences(explanation: string, room: number): [headline: string, ...rest: string[]] {
  const [reason, advice] = splitAt(explanation, matchesOutsideQuotes(explanation, /; /g)[0]);
  const clauses = reason.length > room ? matchesOutsideQuotes(reason, NEXT_CLAUSE) : [];
  const [first, consequence] = splitAt(reason, clauses.findLast(({ index }) => index <= room) ?? clauses[0]);
  const places = first.length > room ? [...first.matchAll(CITED_PLACE)].map(([, place]) => place) : [];
  const headline = withShorterQuotes(places.length > 0 ? first.replace(CITED_PLACE, "") : first, room);
  const see = places.length > 0 ? `See ${[...new Set(places)].join(" and ")}` : undefined;
  return [headline, ...[consequence, see, advice].flatMap((sentence) => sentence ?? [])];
}

function withShorterQuotes(text: string, room: number): string {
  const quotes = text.match(QUOTE) ?? [];
  if (text.length <= room || quotes.length === 0) return text;
  const most = Math.max(SHORTEST_QUOTE, Math.floor((room - text.replace(QUOTE, "``").length) / quotes.length));
  return text.replace(QUOTE, (quote) => {
    const characters = [...quote.slice(1, -1)];
    return characters.length > most ? `\`${characters.slice(0, most - 1).join("")}…\`` : quote;
  });
}
