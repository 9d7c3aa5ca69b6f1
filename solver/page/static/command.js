// The `rap` command for a question, for a POSIX shell.

/** @param {string} word */
function quoted(word) {
  return /^[\w%+,./:@-][\w%+,./:=@-]*$/.test(word) ? word : `'${word.replace(/'/g, "'\\''")}'`;
}

/** @param {Question} question */
export function commandLine({ command, flags, files }) {
  const names = files.map((file) => file.name);
  /** @type {(word: string) => string} */
  const asPath = (word) => (names.includes(word) && word.startsWith("-") ? `./${word}` : word);
  const words = flags.flatMap(([flag, value]) => {
    const own = ["structure", "constraints", "demand-curve"].includes(flag) ? asPath(value) : value;
    return own.startsWith("-") ? [`--${flag}=${own}`] : own ? [`--${flag}`, own] : [`--${flag}`];
  });
  return ["rap", command, asPath(names[0]), ...words].map(quoted).join(" ");
}
