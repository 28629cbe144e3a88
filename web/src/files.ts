// Files that come in and go out.

import { download, element, notify } from "./dom";
import { addFile, Engine } from "./engine";

const LARGEST_FILE = 20e6;
/** A PNG has this many pixels for each of the SVG's, and no side longer than browsers allow. */
const [PNG_SCALE, LONGEST_SIDE] = [3, 8000];

const engine = new Engine();

/** Keeps the files for `import`. Gives the source of the one to open, unless the text in hand imports them all. */
export async function receive(files: File[], current: string): Promise<string | undefined> {
  for (const file of files) {
    if (file.size > LARGEST_FILE) throw new Error(`\`${file.name}\` is larger than 20 MB; the \`auto\` command can read it`);
    addFile(file.name, new Uint8Array(await file.arrayBuffer()));
  }
  const unused = files.filter((file) => !current.includes(`"${file.name}"`));
  const file = unused.find((it) => it.name.endsWith(".auto")) ?? unused[0];
  if (!file) return undefined;
  const { source, remarks } = await engine.ask("open", "", { file: file.name });
  if (remarks) notify(remarks, true);
  return source;
}

export async function downloadPng(name: string, svg: string): Promise<void> {
  // A PNG cannot follow its reader's colours, so it has those for paper.
  const light = svg.replace(/<style>.*?<\/style>/, "");
  const image = element("img", { src: URL.createObjectURL(new Blob([light], { type: "image/svg+xml" })) });
  await image.decode();
  const scale = Math.min(PNG_SCALE, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = element("canvas", { width: image.width * scale, height: image.height * scale });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("the browser could not make a PNG this large");
  download(name, png);
}
