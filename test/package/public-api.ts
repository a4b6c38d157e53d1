/** Reads the package's declaration files as an editor does, with the compiler that it is handed. */
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';

export function readPublicApi(ts, root: string) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).filter(([, target]) => target.types);
  const program = ts.createProgram(
    entries.map(([, { types }]) => join(root, types)),
    { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();

  const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const isOurs = (node) => node.getSourceFile().fileName.startsWith(join(root, 'dist'));
  const placeOf = (node) => relative(root, node.getSourceFile().fileName);
  const hasComment = (symbolOrSignature) => symbolOrSignature.getDocumentationComment(checker).length > 0;

  /** The exports of a module, and those of a namespace in it, such as `presets.whisper`. */
  function exportsOf(module, prefix = '') {
    return checker.getExportsOfModule(module).flatMap((alias) => {
      const symbol = resolve(alias);
      const name = prefix + alias.name;
      return symbol.flags & ts.SymbolFlags.ValueModule ? exportsOf(symbol, `${name}.`) : [{ name, symbol }];
    });
  }

  const exported = entries.flatMap(([path, { types }]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(join(root, types)));
    return exportsOf(module).map((each) => ({ ...each, entry: join('melstream', path) }));
  });

  /** The type or constant of ours that a node names, if it names one. */
  function namedBy(node) {
    const name = node.typeName ?? node.exprName ?? node.qualifier ?? node.expression;
    const symbol = name && checker.getSymbolAtLocation(name);
    if (!symbol || symbol.flags & ts.SymbolFlags.TypeParameter) return undefined;
    return resolve(symbol).declarations?.every(isOurs) ? resolve(symbol) : undefined;
  }

  /** Every piece of syntax that a user can reach from an export, through the types that it names. */
  const reachable = new Set();
  function visit(node): void {
    const isPrivate = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    if (reachable.has(node) || isPrivate || (node.name && ts.isPrivateIdentifier(node.name))) return;
    // Of `keyof typeof TABLE` a user sees only strings.
    if (node.operator === ts.SyntaxKind.KeyOfKeyword) return;
    reachable.add(node);
    namedBy(node)?.declarations.forEach(visit);
    // What a conditional type or `Extract` tests for is a pattern, and no user sees its fields.
    const pattern = node.typeName?.getText() === 'Extract' ? node.typeArguments[1] : node.extendsType;
    ts.forEachChild(node, (child) => void (child !== pattern && visit(child)));
  }
  for (const { symbol } of exported) symbol.declarations.forEach(visit);

  const members = [...reachable].filter((node) => node.name && (ts.isTypeElement(node) || ts.isClassElement(node)));
  const calls = [...reachable].filter(
    (node) => ts.isFunctionDeclaration(node) || ts.isMethodSignature(node) || ts.isMethodDeclaration(node),
  );
  const ownerOf = (node) => ts.findAncestor(node.parent, ({ name }) => name)?.name.getText();
  const describe = (node) => `${placeOf(node)}: ${[ownerOf(node), node.name.getText()].filter(Boolean).join('.')}`;

  /** The exports, options, fields and overloads over which an editor would show nothing. */
  function withoutComment(): string[] {
    const bareExports = exported.filter(({ symbol }) => !hasComment(symbol));
    const bareMembers = members.filter((node) => !hasComment(checker.getSymbolAtLocation(node.name)));
    const bareCalls = calls.filter((node) => !hasComment(checker.getSignatureFromDeclaration(node)));
    // A mapped type can lose its fields' comments, so these are looked up in the finished type.
    const frame = checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === 'Frame').symbol);
    const bareFields = frame.getApparentProperties().filter((field) => !hasComment(field));
    const nodes = [...bareExports.map(({ symbol }) => symbol.declarations[0]), ...bareMembers, ...bareCalls];
    return [...new Set(nodes.map(describe)), ...bareFields.map(({ name }) => `Frame.${name}`)];
  }

  /** The types of arguments and results that no entry exports. */
  function notImportable(): string[] {
    const importable = new Set(exported.map(({ symbol }) => symbol));
    const isPlainArray = (symbol) => checker.getDeclaredTypeOfSymbol(symbol).symbol?.name === 'Float32Array';
    const missing = new Set<string>();
    function check(node): void {
      const symbol = ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node) ? namedBy(node) : undefined;
      if (symbol && !importable.has(symbol) && !isPlainArray(symbol)) missing.add(symbol.name);
      // A field's type can be had from its owner, as in Config['mel'].
      if (!ts.isTypeLiteralNode(node)) ts.forEachChild(node, check);
    }
    for (const call of calls) {
      for (const type of [call.type, ...call.parameters.map(({ type }) => type)]) check(type);
    }
    return [...missing].sort();
  }

  const hasExample = ({ symbol }) => symbol.getJsDocTags(checker).some(({ name }) => name === 'example');

  return {
    exports: exported.map((each) => ({ entry: each.entry, name: each.name, hasExample: hasExample(each) })),
    memberCount: members.length,
    withoutComment,
    notImportable,
  };
}
