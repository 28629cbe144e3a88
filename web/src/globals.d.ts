/** The bundled text of `worker.ts`, which `build.js` puts here. */
declare const WORKER_SCRIPT: string;

declare module "*.auto" {
  const source: string;
  export default source;
}
