// The page's two packed parts: the program, and the form that makes one file of it. On a server each is a file. In
// trustscope.html each is an element of that name, in Base64. scripts/lib/one_file.py writes both.

const PROGRAM = "trustscope.wasm.gz";
const FORM = "one-file.txt.gz";
// A multiple of 4, so that each piece of Base64 can be decoded by itself.
const PIECE = 2 ** 17;

function streamOfBase64(text) {
  let start = 0;
  return new ReadableStream({
    pull(controller) {
      if (start >= text.length) return controller.close();
      const letters = atob(text.slice(start, start + PIECE));
      const bytes = new Uint8Array(letters.length);
      for (let index = 0; index < letters.length; index++) bytes[index] = letters.charCodeAt(index);
      controller.enqueue(bytes);
      start += PIECE;
    },
  });
}

async function base64Of(stream) {
  const blob = await new Response(stream).blob();
  const reader = new FileReader();
  await new Promise((resolve, reject) => {
    reader.onload = resolve;
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
  return reader.result.slice(reader.result.indexOf(",") + 1);
}

// Returns the part's bytes as they arrive, and whether they are still packed. Some servers have the browser unpack them.
async function open(name, countBytes = () => {}) {
  let stream;
  const inline = document.getElementById(name);
  if (inline) {
    stream = streamOfBase64(inline.textContent);
  } else {
    const response = await fetch(name);
    if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
    stream = response.body;
  }
  const counter = new TransformStream({
    transform(chunk, controller) {
      countBytes(chunk.length);
      controller.enqueue(chunk);
    },
  });
  const [probe, whole] = stream.pipeThrough(counter).tee();
  const reader = probe.getReader();
  const { value: first } = await reader.read();
  // A failure of the stream is reported by whoever reads the whole of it.
  reader.cancel().catch(() => {});
  return { stream: whole, isPacked: first?.[0] === 0x1f };
}

const unpacked = ({ stream, isPacked }) => (isPacked ? stream.pipeThrough(new DecompressionStream("gzip")) : stream);
const packed = ({ stream, isPacked }) => (isPacked ? stream : stream.pipeThrough(new CompressionStream("gzip")));

// The program is unpacked and compiled while it still arrives.
export async function compileProgram(countBytes) {
  const stream = unpacked(await open(PROGRAM, countBytes));
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}

// The file is made of the form, and not of this document, to which a course system or an extension may have added.
export async function makeOneFile(callback) {
  let text = "";
  let failure;
  try {
    text = await new Response(unpacked(await open(FORM))).text();
    for (const name of [FORM, PROGRAM]) text = text.replace(`{${name}}`, await base64Of(packed(await open(name))));
  } catch (error) {
    failure = error.message;
  }
  callback(text, failure);
}
