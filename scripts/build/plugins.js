import { Visitor } from 'rolldown/utils';

/** Node reads ASCII faster, and holds it in half the memory. */
export const asciiOnly = {
  name: 'ascii-only',
  generateBundle(_options, chunks) {
    const spell = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const chunk of Object.values(chunks)) chunk.code = chunk.code.replace(/[^\0-\x7f]/g, spell);
  },
};

/** V8 checks a literal such as `/\p{RGI_Emoji}/v` as it loads the file, which is slow, even in code that never runs. */
export const lateUnicodePatterns = {
  name: 'late-unicode-patterns',
  transform: {
    filter: { id: /\.[cm]?js$/, code: '\\p{' },
    handler(code) {
      const literals = [];
      new Visitor({ Literal: (node) => node.regex?.pattern.includes('\\p{') && literals.push(node) }).visit(
        this.parse(code),
      );
      return literals.reduceRight((text, { start, end, regex }) => {
        const call = `new RegExp(${JSON.stringify(regex.pattern)}, '${regex.flags}')`;
        return text.slice(0, start) + call + text.slice(end);
      }, code);
    },
  },
};

/** Each file that imports `isBrowser` gets a true one of its own, so its code for Node is dead before files are linked. */
export const asBrowser = {
  name: 'as-browser',
  transform: {
    filter: { id: /\.ts$/, code: 'isBrowser' },
    handler: (code) => code.replace(/^(import \{[^}]*?)\bisBrowser\b,?([^;]*;)/m, '$1$2 const isBrowser = true;'),
  },
};

/** The bundler indents with tabs, and no text of ours has one at the start of a line. */
export const unindented = {
  name: 'unindented',
  generateBundle(_options, chunks) {
    for (const chunk of Object.values(chunks)) chunk.code = chunk.code.replace(/^\t+/gm, '');
  },
};
