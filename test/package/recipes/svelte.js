import { mount, unmount } from 'svelte';
import Recipe from './Recipe.svelte';

window.mountRecipe = () => {
  const component = mount(Recipe, { target: document.querySelector('main') });
  return () => unmount(component);
};
