// The default theme's fonts would be a larger download than all of the library.
import theme from 'vitepress/theme-without-fonts';
import './style.css';

export default theme;
