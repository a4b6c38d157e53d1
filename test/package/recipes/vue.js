import { createApp } from 'vue';
import Recipe from './Recipe.vue';

window.mountRecipe = () => {
  const app = createApp(Recipe);
  app.mount('main');
  return () => app.unmount();
};
