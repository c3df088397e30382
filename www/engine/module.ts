// Downloads and compiles a WebAssembly module once, for all the workers that will ever run it.

async function download(url: string, onBytes: (loaded: number) => void): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok || !response.body) throw new Error(`the host answered ${response.status}`);
  let loaded = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      loaded += chunk.length;
      onBytes(loaded);
      controller.enqueue(chunk);
    },
  });
  // Compiling a stream needs this type, and not every host knows it.
  const headers = { "content-type": "application/wasm" };
  return WebAssembly.compileStreaming(new Response(response.body.pipeThrough(counter), { headers }));
}

/** A function that gives the module. After a failure, its next call tries again. */
export function moduleAt(
  url: string,
  onBytes: (loaded: number) => void = () => {},
): () => Promise<WebAssembly.Module> {
  let module: Promise<WebAssembly.Module> | undefined;
  return () => {
    module ??= download(url, onBytes).catch((error: unknown) => {
      module = undefined;
      throw error;
    });
    return module;
  };
}
