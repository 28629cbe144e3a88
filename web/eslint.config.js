import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["**/dist", "**/generated", "**/test-results"] },
  js.configs.recommended,
  typescript.configs.recommendedTypeChecked,
  // The type checker knows which names exist.
  { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } }, rules: { "no-undef": "off" } },
  // The stepper lives in the crate, whose reports embed it. `tsc` checks it where it is imported.
  { files: ["src/render/**"], extends: [typescript.configs.disableTypeChecked] },
);
