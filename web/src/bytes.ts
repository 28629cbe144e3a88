// Bytes as text, and through compression.

export type Bytes = Uint8Array<ArrayBuffer>;

/** Takes either alphabet of base 64. */
export function fromBase64(text: string): Bytes {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export function toBase64Url(bytes: Bytes): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Throws a `RangeError` as soon as more than `most` bytes have come out. */
export async function through(bytes: Bytes, stream: CompressionStream, most = Infinity): Promise<Bytes> {
  const reader = new Blob([bytes]).stream().pipeThrough(stream).getReader();
  const pieces: Bytes[] = [];
  for (let size = 0, piece = await reader.read(); !piece.done; piece = await reader.read()) {
    if ((size += piece.value.length) > most) {
      await reader.cancel();
      throw new RangeError("too large");
    }
    pieces.push(piece.value);
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}
