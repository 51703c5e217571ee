export { Bake, openBake } from "./bake.js";
