description: Code that the AI assistant proposes in an editor.
