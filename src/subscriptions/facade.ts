/**
 * A plain object with these members of `target`. Frameworks such as Vue keep their state behind a Proxy, through
 * which no method could reach a private field.
 */
export function createFacade<T extends object, K extends keyof T>(target: T, keys: readonly K[]): Pick<T, K> {
  const facade = {} as Pick<T, K>;
  for (const key of keys) {
    const member = target[key];
    if (typeof member === 'function') facade[key] = member.bind(target);
    else Object.defineProperty(facade, key, { enumerable: true, configurable: true, get: () => target[key] });
  }
  return facade;
}
