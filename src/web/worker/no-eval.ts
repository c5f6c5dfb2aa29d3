// The page's policy forbids eval, which zod would otherwise try as each schema is made. Import this first.
import { config } from 'zod';

config({ jitless: true });
