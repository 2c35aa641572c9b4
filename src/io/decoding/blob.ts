/** What a Blob holds. jsdom's has no `stream`, and only a FileReader opens it. */
export async function openBlob(blob: Blob): Promise<ReadableStream<Uint8Array> | ArrayBuffer> {
  if (typeof blob.stream === "function") return blob.stream();
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}
