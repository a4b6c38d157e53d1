import './style.css';

// Its own fonts would be a larger download than all of the library.
export { default } from 'vitepress/theme-without-fonts';
