declare global {
  /** Written for each book by `pages/search.ts`. */
  const PASSAGES: [url: string, chapter: string, heading: string, text: string][];
}

export {};
