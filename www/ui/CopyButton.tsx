/** Copies a text, and says on its face whether that worked. */

import { useEffect, useState } from "preact/hooks";

export function CopyButton({ label, text }: { label: string; text: string }) {
  const [outcome, setOutcome] = useState<string>();
  useEffect(() => {
    if (!outcome) return;
    const timer = setTimeout(() => setOutcome(undefined), 2500);
    return () => clearTimeout(timer);
  }, [outcome]);
  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied");
    } catch {
      setOutcome("The browser refused to copy");
    }
  }
  return (
    <button type="button" class="button" aria-live="polite" onClick={copy}>
      {outcome ?? label}
    </button>
  );
}
