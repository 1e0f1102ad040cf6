/** The build turns such an import into the text of a script: the named file with all that it imports. */
declare module '*?source' {
  const script: string;
  export default script;
}
