import { jest } from '@jest/globals';
import * as footlights from 'footlights';
import addTests from './jest-tests.cjs';

addTests(footlights, jest);
