export const scratch: string;
export function installCorpus(): void;
export function readCorpus(): { package: string; name: string; file: string; text: string }[];
