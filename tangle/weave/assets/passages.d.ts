declare global {
  type Passage = [url: string, chapter: string, heading: string, text: string];

  /** Written for each book by `pages/search.ts`. */
  const PASSAGES: Passage[];
}

export {};
