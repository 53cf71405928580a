/** Taking the table or the view away. */

import type { RefObject } from "preact";
import type { Picture } from "../facts";
import { svg } from "./figure";
import { csv } from "./table";

async function png(text: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {
    width: 2 * image.width,
    height: 2 * image.height,
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((done) => canvas.toBlob((blob) => done(blob as Blob)));
}

export function Downloads({ picture, root }: { picture: Picture; root: RefObject<HTMLElement> }) {
  const figure = () => svg(picture, root.current as HTMLElement);
  const kinds = {
    CSV: async () => new Blob([csv(picture)], { type: "text/csv" }),
    SVG: async () => new Blob([figure()], { type: "image/svg+xml" }),
    PNG: () => png(figure()),
  };
  const download = async (kind: keyof typeof kinds) => {
    const { scene, source, choice } = picture;
    const stem = scene.title
      .replace(/\.\w+$/, "")
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .slice(0, 60);
    const date = source === "past" ? `-${choice.date.replace(/\W+/g, "-")}` : "";
    const href = URL.createObjectURL(await kinds[kind]());
    Object.assign(document.createElement("a"), {
      href,
      download: `${stem}${date}-tiers.${kind.toLowerCase()}`,
    }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return (
    <fieldset class="rt-segments rt-downloads" aria-label="Download">
      {(["CSV", "SVG", "PNG"] as const).map((kind) => (
        <button
          key={kind}
          type="button"
          aria-label={`Download ${kind}`}
          title={`Download the ${kind === "CSV" ? "table" : "view"}`}
          onClick={() => download(kind)}
        >
          {kind === "CSV" && "↓ "}
          {kind}
        </button>
      ))}
    </fieldset>
  );
}
