const PAGES = {
  '': 'Analyzer',
  'music/': 'Music',
  'speech/': 'Speech',
  'keyword/': 'Wake word',
  'invert/': 'Invert',
  'teach/': 'Teach',
  'timbre/': 'Timbre',
  'manual/': 'Manual',
};
const logo = new URL('./logo.svg', import.meta.url).href;

/** `<site-header page="invert/">`. Its links are relative, so the site works under any path. */
class SiteHeader extends HTMLElement {
  connectedCallback(): void {
    const page = this.getAttribute('page') ?? '';
    const links = Object.entries(PAGES).map(
      ([path, name]) =>
        `<a href="${page ? '../' : './'}${path}" ${path === page ? 'aria-current="page"' : ''}>${name}</a>`,
    );
    this.role = 'banner';
    this.innerHTML = `<span class="brand"><img width="22" height="22" alt="">melstream</span><nav>${links.join('')}</nav>`;
    this.querySelector('img')!.src = logo;
  }
}

customElements.define('site-header', SiteHeader);

// After Back, a browser would put the controls as they were and tell no script, so the page would disagree with them.
for (const control of document.querySelectorAll('input, select')) control.setAttribute('autocomplete', 'off');
