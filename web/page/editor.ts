// The editor for a student's reduction.

import { javascript } from "@codemirror/lang-javascript";
import { syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { classHighlighter } from "@lezer/highlight";
import { EditorView, basicSetup } from "codemirror";

import type { Mistake } from "./protocol";

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, text: string, onEdit: () => void) {
    this.extensions = [
      basicSetup,
      javascript(),
      syntaxHighlighting(classHighlighter),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Your reduction, in JavaScript", tabindex: "0" }),
      // The mark of a mistake is about the text that was run.
      EditorState.transactionExtender.of((edit) => (edit.docChanged ? setDiagnostics(edit.startState, []) : null)),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) onEdit();
      }),
    ];
    this.view = new EditorView({ parent, doc: text, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** An edit like any other, so it can be undone. */
  replace(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
  }

  /** Turns to another document. It is no edit, and Undo does not lead back. */
  load(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  /** Marks the line until the next edit, and puts the cursor there. */
  mark({ line, message }: Mistake): void {
    const { state } = this.view;
    const { from, to, text } = state.doc.line(Math.min(Math.max(line, 1), state.doc.lines));
    const start = from + Math.max(text.search(/\S/), 0);
    this.view.dispatch(setDiagnostics(state, [{ from: start, to, severity: "error", message }]), {
      selection: { anchor: start },
      effects: EditorView.scrollIntoView(start, { y: "center" }),
    });
  }
}
