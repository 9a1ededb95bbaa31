"""The tutor: worked examples, marking, quizzes and concepts."""
