import { SyntaxKind } from 'typescript/ast';
import { API, ModifierFlags, SymbolFlags } from 'typescript/sync';
import { expect, onTestFinished, test } from 'vitest';
import { LIBRARY_ENTRIES } from '../../scripts/build/entries.js';
import { ROOT } from '../support/programs.js';

const TYPES = `${ROOT}dist/types/`;
const MEMBERS = [
  SyntaxKind.PropertySignature,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.MethodSignature,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.GetAccessor,
];

/** The doc comment of each export, and of each member of a type that an export leads to, as an editor gets it. */
function publicComments() {
  const api = new API({ cwd: ROOT });
  onTestFinished(() => api.close());
  const entries = LIBRARY_ENTRIES.map((name) => `${TYPES}${name}.d.ts`);
  const { checker } = api.createProgram(entries, { types: [] }).getProject();
  const original = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exported = checker
    .getSymbolOfSourceFile(entries)
    .flatMap((entry) => checker.getExportsOfModule(entry).map(original));
  const comments = exported.map((symbol) => [symbol.name, checker.getDocumentationCommentOfSymbol(symbol)]);
  const reached = new Set(exported);

  function visit(node, owner, isInMember = false) {
    if (node.modifierFlags & (ModifierFlags.Private | ModifierFlags.Protected)) return;
    // Only an exported class can be constructed.
    if (node.kind === SyntaxKind.Constructor && !exported.includes(owner)) return;
    const isMember = MEMBERS.includes(node.kind);
    // A member's comment covers the object types that are written out in it.
    if (isMember && !isInMember) {
      const member = checker.getSymbolOfDeclaration(node);
      comments.push([`${owner.name}.${member.name}`, checker.getDocumentationCommentOfSymbol(member)]);
    }
    const symbol = node.kind === SyntaxKind.Identifier && checker.getSymbolAtLocation(node);
    if (
      symbol &&
      original(symbol).flags & (SymbolFlags.Type | SymbolFlags.Function | SymbolFlags.BlockScopedVariable)
    ) {
      reached.add(original(symbol));
    }
    node.forEachChild((child) => void visit(child, owner, isInMember || isMember));
  }

  for (const symbol of reached) {
    if (symbol.flags & SymbolFlags.TypeParameter) continue;
    for (const declaration of symbol.declarations) {
      if (declaration.path.toLowerCase().startsWith(TYPES.toLowerCase())) visit(declaration.resolve(), symbol);
    }
  }
  return comments;
}

test('every public name and member has a doc comment', () => {
  const comments = publicComments();
  const names = comments.map(([name]) => name);
  expect(names).toEqual(expect.arrayContaining(['mount', 'Counter.update', 'MapTask.signal', 'Snapshot.rate']));
  expect([...new Set(comments.filter(([, comment]) => !comment).map(([name]) => name))].join(' ')).toBe('');
});
