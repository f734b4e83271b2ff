import picocolors from "picocolors";

export type Colours = ReturnType<typeof picocolors.createColors>;

export function coloursFor(stream: NodeJS.WriteStream): Colours {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? !/^(?:0|false)$/.test(FORCE_COLOR) : !!stream.isTTY && !NO_COLOR && TERM !== "dumb";
  return picocolors.createColors(isWanted);
}
