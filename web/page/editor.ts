// The editor for a student's reduction. Its text outlives a reload.

import { javascript } from "@codemirror/lang-javascript";
import { syntaxHighlighting } from "@codemirror/language";
import { classHighlighter } from "@lezer/highlight";
import { EditorView, basicSetup } from "codemirror";

/** The text of starter.js, from web/bundle.mjs. */
declare const STARTER: string;

const STORAGE_KEY = "sat2mcap.reduction";

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement) {
    this.view = new EditorView({
      parent,
      doc: withStorage((storage) => storage.getItem(STORAGE_KEY)) ?? STARTER,
      extensions: [
        basicSetup,
        javascript(),
        syntaxHighlighting(classHighlighter),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Your reduction, in JavaScript" }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) withStorage((storage) => storage.setItem(STORAGE_KEY, this.text));
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** An edit like any other, so it can be undone. */
  restoreStarter(): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: STARTER } });
    this.view.focus();
  }

  selectLine(number: number): void {
    const { doc } = this.view.state;
    const line = doc.line(Math.min(Math.max(number, 1), doc.lines));
    this.view.dispatch({ selection: { anchor: line.from, head: line.to }, scrollIntoView: true });
  }
}

/** A browser may refuse storage, and the editor must work all the same. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
