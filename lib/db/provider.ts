export type Provider = "sqlite" | "postgresql";
