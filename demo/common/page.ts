/** The element that the page's markup is known to hold. */
export function find<E extends Element = HTMLElement>(selector: string, parent: ParentNode = document): E {
  const element = parent.querySelector<E>(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  return element;
}

export function showError(error: unknown): void {
  const box = find('#error');
  box.textContent = error instanceof Error ? error.message : String(error);
  box.hidden = false;
  box.scrollIntoView({ block: 'nearest' });
}

/** Runs something that the user asked for. Its failure replaces the last one on the page. */
export async function attempt(action: () => unknown): Promise<void> {
  find('#error').hidden = true;
  try {
    await action();
  } catch (error) {
    showError(error);
  }
}
