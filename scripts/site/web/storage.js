// The theme's scripts use storage unguarded. Where it is forbidden, give them one that lasts as long as the page.
try {
  if (!["light", "dark", "auto"].includes(localStorage.getItem("theme"))) localStorage.removeItem("theme");
} catch {
  const items = new Map();
  const value = {
    fleeting: true,
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => items.set(key, text),
    removeItem: (key) => items.delete(key),
  };
  Object.defineProperty(window, "localStorage", { value });
}
