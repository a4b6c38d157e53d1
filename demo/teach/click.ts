/** For a button that changes or moves when pressed, so that the second half of a double click would do something else. */
export function onSingleClick(button: HTMLElement, action: () => unknown): void {
  button.onclick = ({ detail: clicksInARow }) => {
    if (clicksInARow <= 1) action();
  };
}
