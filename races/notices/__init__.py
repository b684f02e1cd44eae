"""An event's notice board, with every version of each notice, and its poster."""
