// The program knows only POSIX paths. To it, C:\a is /C:/a, and \\server\share\a is /server/share/a.

/**
 * Rewrites a path, or a word such as --output=PATH or NAME=PATH.
 * @param {string} word @param {string} folder The working folder, whose drive a path such as \a is on.
 * @returns {string}
 */
export function fromWindows(word, folder) {
  const root = () => /^\/[a-z]:|^\/[^/]+\/[^/]+/i.exec(fromWindows(folder, ""))?.[0];
  return word.replaceAll("\\", "/")
    .replace(/(^|=)(?:(?:\/\/\?\/)?([a-z]:)\/|(\/\/(?:\?\/UNC\/)?)|\/)/gi,
      (_, before, drive, network) => before + (drive ? `/${drive.toUpperCase()}/` : network ? "/" : `${root()}/`));
}

/** Undefined for the root and for a server, which are folders only to the program. @param {string} path */
export function toWindows(path) {
  const [first, ...rest] = path.split("/").filter(Boolean);
  if (/^[a-z]:$/i.test(first)) return `${first}\\${rest.join("\\")}`;
  return rest.length > 0 ? `\\\\${first}\\${rest.join("\\")}` : undefined;
}
