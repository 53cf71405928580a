/** A row of buttons of which one is pressed. */

interface Props<Key> {
  label: string;
  options: { key: Key; text: string; disabled?: boolean }[];
  current: Key;
  pick(key: Key): void;
}

export function Segments<Key extends string>({ label, options, current, pick }: Props<Key>) {
  return (
    <fieldset class="rt-segments" aria-label={label}>
      {options.map(({ key, text, disabled }) => (
        <button
          key={key}
          type="button"
          aria-pressed={key === current}
          disabled={disabled}
          onClick={() => pick(key)}
        >
          {text}
        </button>
      ))}
    </fieldset>
  );
}
