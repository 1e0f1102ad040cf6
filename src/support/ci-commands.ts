// CI services read commands from a job's log: GitHub, Azure and TeamCity anywhere in a line, and GitHub and Buildkite
// at its start.
const ANYWHERE = /#(?=#(?:vso|teamcity)?\[)/gi;
const AT_START = /^[\s\x85]*:(?=:)|^[-+~^](?=[-+~^]{2} )/;

/** What tells GitHub's runner to hide the secret that follows. */
export const MASK_COMMAND: RegExp = /::add-mask ?::|##\[add-mask\]/i;

/** Splits whatever a CI service would take for a command in this line, by putting `gap` after its first character. */
export function breakCommands(line: string, gap = ' '): string {
  return line.replace(ANYWHERE, `#${gap}`).replace(AT_START, `$&${gap}`);
}
